# Times Borgelt's FP-growth, from the module `fim`, as it counts the covered patterns of a table.
import json
import sys
import time
from collections import Counter

import fim

request = json.loads(sys.argv[1])
with open(request["file"], encoding="utf-8") as file:
    lines = Counter(line.strip() for line in list(file)[request["headerRows"] :] if line.strip())
items, rows = {}, Counter()
for line, count in lines.items():
    cells = line.split(",")
    rows[tuple(items.setdefault((at, cells[at]), len(items)) for at in request["positions"])] += count
rows = dict(rows)

cap = {"zmax": request["maxLevel"]} if "maxLevel" in request else {}
seconds = []
for _ in range(request["repeats"]):
    start = time.perf_counter()
    spectrum = fim.fpgrowth(rows, target="s", supp=-request["threshold"], report="#", **cap)
    seconds.append(time.perf_counter() - start)
print(json.dumps({"seconds": seconds, "covered": sum(spectrum.values())}))
