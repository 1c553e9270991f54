import io

import pytest

from gcpredict.db.audit import change
from gcpredict.errors import ParameterSetError
from gcpredict.measurements.reading import read_densities
from gcpredict.upkeep import importing, refitting
from gcpredict.upkeep.refitting import RefitRequest

HEADER = "SMILES,wt% in water,CO2 loading,T/K,density kg/m3\n"


def store(database, text):
    read = read_densities(io.BytesIO(text.encode()), mixtures=True)
    importing.store(database, "ann", read, "points.csv")


def refit(database, **options):
    done = refitting.run(database, RefitRequest("lab", **options))
    with change(database, "ann") as current:
        done.store(current)
    return done.report


def test_a_set_without_pairs_says_that_it_left_the_mixtures_out(database, amines):
    store(database, HEADER + "NCCO,30,0,298.15,1010.9\n")
    with pytest.raises(ParameterSetError, match="general@2"):
        refit(database, prior="general@1")
    store(database, amines.read_text())
    report = refit(database, prior="general@1")
    assert (report.points, report.dropped[0].first_ids, report.fitted_mixtures) == (12, [1], [])
