// Properties of a directed graph whose vertices are all of `node`.
module util/graph[node]

open util/relation as rel

fun roots[edges: node -> node]: set node { node - node.edges }
fun leaves[edges: node -> node]: set node { node - edges.node }
fun innerNodes[edges: node -> node]: set node { node & edges.node }

pred undirected[edges: node -> node] { rel/symmetric[edges] }
pred noSelfLoops[edges: node -> node] { rel/irreflexive[edges] }
pred rootedAt[edges: node -> node, root: node] { node - root in root.^edges }
pred stronglyConnected[edges: node -> node] { node -> node in *edges }
pred weaklyConnected[edges: node -> node] { stronglyConnected[edges + ~edges] }
pred ring[edges: node -> node] { rel/function[edges, node] and stronglyConnected[edges] }
pred dag[edges: node -> node] { rel/acyclic[edges, node] }
pred forest[edges: node -> node] { rel/injective[edges, node] and dag[edges] }
pred tree[edges: node -> node] { lone node - univ.edges and forest[edges] }
pred treeRootedAt[edges: node -> node, root: node] { rootedAt[edges, root] and forest[edges] }
