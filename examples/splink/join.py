"""Joins corrected.csv back to people.csv, and writes one row for each entity."""

import pandas as pd

people = pd.read_csv("people.csv", dtype=str)
entities = pd.read_csv("corrected.csv", dtype=str)
joined = people.merge(entities, left_on="unique_id", right_on="id", validate="one_to_one")
joined.groupby("cluster_id").first().drop(columns=["unique_id", "id"]).to_csv("merged.csv")
