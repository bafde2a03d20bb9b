/** What an app's hook, action or secret throws to refuse a write. The message is shown to the person. */
export class Refused extends Error {
  override readonly name = 'Refused';

  /** `field` is the schema's name for a field or relation of the form's record, to show the message at. */
  constructor(
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}
