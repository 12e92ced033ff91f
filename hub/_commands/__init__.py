"""The subcommands of `hub`, one module each."""
