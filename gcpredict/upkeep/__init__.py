"""What a steward does with the database: import, refit, compare, check and publish."""
