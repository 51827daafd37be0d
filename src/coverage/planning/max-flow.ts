export interface Edge {
  readonly to: number;
  /** What more it can carry. */
  spare: number;
  back: Edge;
}

/** Dinic's algorithm. Its time does not depend on the size of the capacities. */
export class FlowNetwork {
  private readonly edges: Edge[][] = [];

  addNode(): number {
    return this.edges.push([]) - 1;
  }

  /** What the edge carries is the `spare` of its `back`. */
  connect(from: number, to: number, capacity: number): Edge {
    const edge = { to, spare: capacity } as Edge;
    edge.back = { to: from, spare: 0, back: edge };
    this.edges[from].push(edge);
    this.edges[to].push(edge.back);
    return edge;
  }

  maximise(source: number, sink: number): void {
    for (let depths = this.depthsFrom(source); depths.has(sink); depths = this.depthsFrom(source)) {
      const tried = new Int32Array(this.edges.length);
      const path: Edge[] = [];
      for (let node = source; node !== source || tried[source] < this.edges[source].length;) {
        const edge = this.edges[node].at(tried[node]);
        if (node === sink) {
          const amount = path.reduce((least, { spare }) => Math.min(least, spare), Infinity);
          for (const used of path.splice(0)) {
            used.spare -= amount;
            used.back.spare += amount;
          }
        } else if (!edge) tried[(path.pop() as Edge).back.to]++;
        else if (edge.spare > 0 && depths.get(edge.to) === path.length + 1) path.push(edge);
        else tried[node]++;
        node = path.at(-1)?.to ?? source;
      }
    }
  }

  private depthsFrom(source: number): Map<number, number> {
    const depths = new Map([[source, 0]]);
    for (const [node, depth] of depths) {
      for (const { to, spare } of this.edges[node]) if (spare > 0 && !depths.has(to)) depths.set(to, depth + 1);
    }
    return depths;
  }
}
