import type { ComponentChildren, VNode } from "preact";

interface Props {
  readonly label: string;
  readonly columns: readonly string[];
  /** The columns that hold figures, whose cells take the class `figure` too. */
  readonly figures?: readonly string[];
  readonly children: ComponentChildren;
}

export function Table({ label, columns, figures = [], children }: Props): VNode {
  return (
    <table aria-label={label}>
      <thead>
        <tr>
          {columns.map((name) => (
            <th key={name} scope="col" class={figures.includes(name) ? "figure" : undefined}>
              {name}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}
