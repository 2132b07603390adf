"""The HTTP API, and the site served with a form. It needs the `web` extra."""
