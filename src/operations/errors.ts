/** A request that no page of Joinery's would have sent. */
export class MalformedRequest extends Error {
  override readonly name = 'MalformedForm';
}

/** The person lacks the right to an operation. */
export class Forbidden extends Error {
  override readonly name = 'Forbidden';

  constructor(reason = 'You do not have the right to do this.') {
    super(reason);
  }
}
