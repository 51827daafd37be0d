import type { ReactNode } from 'react';

interface Props<Item> {
  /** What one item is called, such as "condition". */
  noun: string;
  items: Item[];
  onChange: (items: Item[]) => void;
  create: () => Item;
  /** The fewest items that the list may have. */
  least?: number;
  children: (item: Item, change: (changes: Partial<Item>) => void) => ReactNode;
}

/** A list in a form, with buttons to add and remove. */
export function ListEditor<Item>({ noun, items, onChange, create, least = 0, children }: Props<Item>): ReactNode {
  return (
    <div className="stack">
      {items.map((item, index) => (
        <div key={index} className="inset stack" role="group" aria-label={`${noun} ${index + 1}`}>
          {children(item, (changes) => onChange(items.with(index, { ...item, ...changes })))}
          {items.length > least && (
            <button type="button" className="link" onClick={() => onChange(items.toSpliced(index, 1))}>
              Remove this {noun}
            </button>
          )}
        </div>
      ))}
      <button type="button" onClick={() => onChange([...items, create()])}>
        Add a {noun}
      </button>
    </div>
  );
}
