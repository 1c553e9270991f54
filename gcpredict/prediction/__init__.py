"""The one prediction path behind the library, the command line and the service."""
