import { describeConflict, type Conflict, type FormLocation, type Problem } from '../../../store/write/edit.js';
import { groupBy } from '../../../util/collections.js';

export interface SummaryItem {
  text: string;
  /** The id of the control that the item is about, if that control is on the page. */
  anchor: string | undefined;
}

/** The errors and conflicts of a form. Each is shown at its control as the view is rendered, and then in a summary. */
export class Feedback {
  private readonly byPlace: Map<string, (Problem | Conflict)[]>;
  private readonly shown = new Map<Problem | Conflict, { anchor: string; subject: string }>();

  constructor(
    readonly problems: Problem[] = [],
    readonly conflicts: Conflict[] = [],
  ) {
    this.byPlace = groupBy([...problems, ...conflicts], ({ at }) => placeKey(at));
  }

  get isEmpty(): boolean {
    return this.byPlace.size === 0;
  }

  /** The errors and conflict at one place. Remembers `anchor`, and `subject` (the row's name), for the summary. */
  at(place: FormLocation, anchor: string, subject = ''): { errors: string[]; conflict: Conflict | undefined } {
    const items = this.isEmpty ? [] : (this.byPlace.get(placeKey(place)) ?? []);
    for (const item of items) this.shown.set(item, { anchor, subject });
    const errors = items.flatMap((item) => ('message' in item ? [item.message] : []));
    return { errors, conflict: items.find((item) => 'kind' in item) };
  }

  summary(): SummaryItem[] {
    return [...this.problems, ...this.conflicts].map((item) => {
      const { anchor, subject } = this.shown.get(item) ?? {};
      const text = 'message' in item ? item.message : describeConflict(item);
      return { text: subject ? `${subject}: ${text}` : text, anchor };
    });
  }
}

function placeKey({ link, row, input, item }: FormLocation): string {
  return JSON.stringify([link?.name, row, input?.name, item]);
}
