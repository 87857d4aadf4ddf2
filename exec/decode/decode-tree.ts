export interface BitPattern {
  /** As signed 32-bit integers. */
  readonly mask: number;
  readonly value: number;
}

interface TreeNode<Item> {
  readonly items: readonly Item[];
  /** The bits that the nodes above have looked at. */
  readonly seen: number;
  readonly shift: number;
  /** Zero at a leaf. */
  readonly mask: number;
  readonly children: (TreeNode<Item> | undefined)[];
}

const FEW = 2;
const WIDEST_STEP = 11;

/** Looks next at the run of bits that most of the items fix and on which they differ. */
function nodeFor<Item extends BitPattern>(items: readonly Item[], seen: number): TreeNode<Item> {
  const scores = Array.from({ length: items.length > FEW ? 32 : 0 }, (_, bit) => {
    let [zeros, ones] = [0, 0];
    for (const { mask, value } of (seen >>> bit) & 1 ? [] : items) {
      if ((mask >>> bit) & 1) (value >>> bit) & 1 ? ones++ : zeros++;
    }
    return zeros + ones === 0
      ? 0
      : Math.min(zeros, ones) + (zeros + ones === items.length ? 0.01 : (zeros + ones) / items.length / 1000);
  });
  let best = { score: 0.011, shift: 0, width: 0 };
  const limit = Math.min(WIDEST_STEP, 2 + Math.ceil(Math.log2(items.length + 1)));
  for (let shift = 0; shift < scores.length; shift++) {
    let score = 0;
    for (let width = 1; width <= limit && shift + width <= 32; width++) {
      score += scores[shift + width - 1] ?? 0;
      if (score > best.score + 0.5 && (scores[shift] ?? 0) >= 1) best = { score, shift, width };
    }
  }
  const mask = (1 << best.width) - 1;
  return {
    items,
    seen: seen | (mask << best.shift),
    shift: best.shift,
    mask,
    children: new Array(mask + 1).fill(undefined),
  };
}

/** Finds the few patterns that a word may match. Each branch is built when a word first takes it. */
export class DecodeTree<Item extends BitPattern> {
  readonly #root: TreeNode<Item>;

  constructor(items: readonly Item[]) {
    const [shift, mask] = [32 - WIDEST_STEP, (1 << WIDEST_STEP) - 1];
    this.#root = { items, seen: mask << shift, shift, mask, children: new Array(mask + 1).fill(undefined) };
  }

  /** In the order in which they were given. The caller still has to test each. */
  candidates(word: number): readonly Item[] {
    let node = this.#root;
    while (node.mask !== 0) node = node.children[(word >>> node.shift) & node.mask] ?? this.#grow(node, word);
    return node.items;
  }

  #grow({ items, seen, shift, mask, children }: TreeNode<Item>, word: number): TreeNode<Item> {
    const step = mask << shift;
    const child = nodeFor(
      items.filter((item) => ((item.value ^ word) & item.mask & step) === 0),
      seen,
    );
    children[(word >>> shift) & mask] = child;
    return child;
  }
}
