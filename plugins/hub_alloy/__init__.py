"""The Alloy front end. It has no Python API of its own: call `hub.check`."""
