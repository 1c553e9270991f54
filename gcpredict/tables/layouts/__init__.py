"""What the columns of a table mean. Every column gets one `Role`, so none is lost in silence.

A reader of tables hands one `roles.Columns` to the finders that it needs. Each takes its columns
from those that are still free, and the last accounts for all that are left:

    columns = Columns(table, options)
    measured = find_measured(columns)                      # measured.py, in a table of densities
    temperature = find_state(columns, TEMPERATURE)         # states.py
    substances = find_substances(columns)                  # substances.py
    unread = account_for_rest(columns, substances, [temperature])       # unread/

`substances.py` draws on `compounds.py` for a row's compound, on `identity.py` to compare what its
columns say of it, and on `mixtures/` for components, amounts and loadings.
"""
