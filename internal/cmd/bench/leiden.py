"""Usage: leiden.py GRAPH.gr cpm|modularity RESOLUTION

Runs two iterations of igraph's Leiden, and prints the weight that its clusters
overrule under the constant Potts model, or their modularity, and the seconds
that the iterations took.
"""
import gzip
import random
import sys
import time

import igraph
import numpy

path, objective, resolution = sys.argv[1], sys.argv[2], float(sys.argv[3])
with (gzip.open if path.endswith(".gz") else open)(path, "rt") as text:
    vertices, edges = map(int, text.readline().split()[2:])
    ends = numpy.fromstring(text.read(), dtype=int, sep=" ").reshape(edges, 2) - 1
graph = igraph.Graph(vertices, ends.tolist())
random.seed(1)
start = time.perf_counter()
clusters = graph.community_leiden("CPM" if objective == "cpm" else objective, None, resolution, n_iterations=2)
seconds = time.perf_counter() - start
labels = numpy.asarray(clusters.membership)
if objective == "modularity":
    print(graph.modularity(clusters.membership), seconds)
else:
    inside = int(numpy.count_nonzero(labels[ends[:, 0]] == labels[ends[:, 1]]))
    joined = int(sum(size * (size - 1) // 2 for size in numpy.bincount(labels).tolist()))
    print((1 - resolution) * (edges - inside) + resolution * (joined - inside), seconds)
