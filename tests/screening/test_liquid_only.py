def test_it_counts_the_salts_that_it_drops_for_want_of_a_melting_point(run, tmp_path):
    unmeasured = "CCCCCCCCCC[NH3+].[Cl-]\nCCCCCCCCCCC[NH3+].[Cl-]\n"
    too_dense = "FC(F)(F)C(F)(F)C(F)(F)C[NH3+].[Br-]\n"
    liquids = "CCO\nCCCCn1cc[n+](C)c1.F[B-](F)(F)F\n"
    source = tmp_path / "list.smi"
    source.write_text(f"{unmeasured}{too_dense}{liquids}c1ccc2ccccc2c1\n")

    done = run("screen", source, "--liquid-only", "--max-density", 1300)
    assert "Wrote 2 rows" in done.stderr
    assert "left out 2 rows because a salt's melting point is unknown" in done.stderr
    assert "melting point" not in run("screen", source).stderr
