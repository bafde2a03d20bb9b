import { wordsOf } from './words.js';

const SECRET_WORD =
  /^(password|passwd|pwd|passphrase|passcode|secret|token|hash|hashed|salt|credential|otp|totp|jwt)s?$/;
/** Also matches names written as one word, such as `apikey` and `passwordhash`. */
const SECRET_PHRASE =
  /password|(api|private|secret|access|encryption|signing)key|(access|refresh|auth|reset)token|(recovery|backup)code/;
/** `tokenType` and `passwordAlgorithm` say something about a secret without giving it away. */
const ABOUT_A_SECRET = /^(id|type|kind|name|label|algorithm|policy|at|expires|expiry|status)$/;

/** Whether a column looks like a password, a hash or a token, and should stay off every page. */
export function looksSecret(name: string, type: string): boolean {
  if (!['String', 'Bytes', 'Json'].includes(type)) return false;
  const words = wordsOf(name);
  if (ABOUT_A_SECRET.test(words.at(-1) ?? '')) return false;
  return words.some((word) => SECRET_WORD.test(word)) || SECRET_PHRASE.test(words.join(''));
}
