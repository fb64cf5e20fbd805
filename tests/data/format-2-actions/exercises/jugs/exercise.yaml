kind: scenario
summary: Measure one litre with two jugs
steps: 3
