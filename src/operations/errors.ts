/** A request that no page of Joinery's would have sent. */
export class MalformedRequest extends Error {
  override readonly name = 'MalformedForm';
}
