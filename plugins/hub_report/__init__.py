"""Views of results (terminal, page, notebook) and the formats that a witness can be saved in."""
