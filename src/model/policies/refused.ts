/** An app's hook, action or `secrets` function throws this to refuse a write. The person sees the message. */
export class Refused extends Error {
  override readonly name = 'Refused';

  /** `field` names a field or relation of the form's record, as the schema spells it. The message appears there. */
  constructor(
    message: string,
    readonly field?: string,
  ) {
    super(message);
  }
}
