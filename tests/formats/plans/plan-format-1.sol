Route #1: 1 3 4
Route #2: 2 5
Cost 225.7536162399067
