"""Trains a Splink 4 model on people.csv, without labels, and writes predictions.csv."""

import pandas as pd
import splink.comparison_library as cl
from splink import DuckDBAPI, Linker, SettingsCreator, block_on

settings = SettingsCreator(
    link_type="dedupe_only",
    comparisons=[
        cl.JaroWinklerAtThresholds("first_name", 0.88),
        cl.JaroWinklerAtThresholds("surname", 0.88),
        cl.LevenshteinAtThresholds("born", 1),
        cl.ExactMatch("city"),
        cl.ExactMatch("email"),
    ],
    blocking_rules_to_generate_predictions=[block_on("surname"), block_on("born"), block_on("email"), block_on("first_name", "city")],
)
linker = Linker(pd.read_csv("people.csv"), settings, DuckDBAPI())
linker.training.estimate_probability_two_random_records_match([block_on("email"), block_on("surname", "born")], recall=0.6)
linker.training.estimate_u_using_random_sampling(max_pairs=1e6, seed=1)
for rule in block_on("born"), block_on("first_name", "surname"):
    linker.training.estimate_parameters_using_expectation_maximisation(rule)

# No threshold here: the weak pairs are the evidence against false matches.
predictions = linker.inference.predict().as_pandas_dataframe()
columns = ["unique_id_l", "unique_id_r", "match_weight", "match_probability"]
predictions[columns].sort_values(columns).to_csv("predictions.csv", index=False, float_format="%.6g")
