"""What every floor uses: errors, intervals, claims as intervals, budgets, files and wording."""
