def test_one_query_gives_the_symbols_units_and_values_of_a_concept(library):
    found = library.sql("SELECT file, symbol, value, unit_si FROM concepts WHERE concept = 'recovery rate' ORDER BY 1")
    assert found.iloc[:, :3].values.tolist() == [["cholera.md", r"\nu", "0.1"], ["measles.md", r"\gamma", "0.2"]]
    assert found.unit_si.notna().all()


def test_equivalent_wordings_meet_and_different_ones_do_not(rows):
    groups = {
        "recovery rate": [
            "The Recovery Rate",
            "rates of recovery",
            "a recovery-rate (per day)",
            "rate of the recovery",
        ],
        "host density": ["densities of hosts", "host's density", "density of a host"],
        "water vapor mass": ["masses of water vapour"],
        "species radius": ["radius of the species"],
        "ratio of carbon to nitrogen": ["the ratio of carbon to nitrogen"],
        "ratio of nitrogen to carbon": ["the ratio of nitrogen to carbon"],
        "biomass above ground": ["biomass above the ground"],
        "vitamin a dose": ["vitamin A doses"],
    }
    for concept, wordings in groups.items():
        assert rows("SELECT DISTINCT concept(w) FROM unnest(:wordings) w", wordings=wordings) == [(concept,)]
