/** A request that no page of Joinery's would have sent. */
export class MalformedForm extends Error {
  override readonly name = 'MalformedForm';
}
