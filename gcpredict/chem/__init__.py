"""Text to molecule to groups. The only package whose science depends on RDKit."""
