"""The calculation of one answer, as steps that can be followed on a calculator."""
