"""Results as people see them: columns, units, sentences, cards and figures."""
