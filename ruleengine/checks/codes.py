"""Every diagnostic's code, with what it means. Codes are public: one may be added, but never renamed."""

CODES = {
    "no-rulebook": "The folder has no rulebook.yaml.",
}
