// Data flow between components, as in the recomposition method of Dardik, Porter and Kang. All that is known of a
// component here is its names: the actions that it synchronises on, or the variables that it reads and writes.

export interface Ranking<T> {
  /** Layer 0 has a name of the property. Each later layer shares a name with the one before, and with no earlier. */
  readonly layers: readonly (readonly T[])[];
  /** No path of shared names leads from the property to these. They can still block, or have no behaviour. */
  readonly unrelated: readonly T[];
}

/** Which components share names. Every list that it gives keeps the order of `components`. */
export class Flow<T, Name = string> {
  private readonly owners = new Map<Name, T[]>();
  private readonly places: ReadonlyMap<T, number>;

  /**
   * A component is reached through the names that it `has`, and leads on through those that it `needs`. They differ
   * where flow has a direction: a component has the variables that it writes, and needs those that it reads.
   */
  constructor(
    private readonly components: readonly T[],
    has: (component: T) => Iterable<Name>,
    private readonly needs: (component: T) => Iterable<Name> = has,
  ) {
    this.places = new Map(components.map((component, place) => [component, place]));
    for (const component of components) {
      for (const name of has(component)) {
        const owners = this.owners.get(name);
        if (!owners) this.owners.set(name, [component]);
        else if (owners.at(-1) !== component) owners.push(component);
      }
    }
  }

  ownersOf(name: Name): readonly T[] {
    return this.owners.get(name) ?? [];
  }

  /** Its index in `components`. */
  placeOf(component: T): number {
    return this.places.get(component) ?? -1;
  }

  /** The components that have one of `names`. */
  having(names: Iterable<Name>): T[] {
    const found = new Set<T>();
    for (const name of names) for (const owner of this.ownersOf(name)) found.add(owner);
    return [...found].sort((a, b) => this.placeOf(a) - this.placeOf(b));
  }

  /** The others that have a name which `component` needs. */
  neighbours(component: T): T[] {
    return this.having(this.needs(component)).filter((other) => other !== component);
  }

  /** The components by their distance from a property over `names`. */
  rank(names: Iterable<Name>): Ranking<T> {
    const layers = [...this.layers(names)];
    const reached = new Set(layers.flat());
    return { layers, unrelated: this.components.filter((component) => !reached.has(component)) };
  }

  /** The layers of the ranking one by one, as if there were only the components that `counts` accepts. */
  *layers(names: Iterable<Name>, counts: (component: T) => boolean = () => true): Generator<T[]> {
    const [followed, reached] = [new Set(names), new Set<T>()];
    for (let fresh = [...followed]; ; ) {
      const layer = this.having(fresh).filter((component) => !reached.has(component) && counts(component));
      if (layer.length === 0) return;
      fresh = [];
      for (const component of layer) {
        reached.add(component);
        for (const name of this.needs(component)) {
          if (!followed.has(name)) fresh.push(name);
          followed.add(name);
        }
      }
      yield layer;
    }
  }
}
