import { stemOf, wordsOf } from './words.js';

const SECRET_WORD = /^(password|passwd|pwd|passphrase|passcode|secret|token|salt|credential|otp|totp|jwt)s?$/;
/** Also matches names written as one word, such as `apikey` and `passwordhash`. */
const SECRET_PHRASE =
  /password|(api|private|secret|access|encryption|signing|session)key|(access|refresh|auth|reset)token|(recovery|backup)code/;
/** `tokenType` and `passwordAlgorithm` say something about a secret without giving it away. */
const ABOUT_A_SECRET =
  /^(id|type|kind|name|label|algorithm|policy|at|expires|expiry|status|usage|counts?|limits?|budget)$/;

const HASH = /^(hash|hashes|hashed|digest)$/;
/** A hash is a secret if what was hashed is one. That of a file or a commit is only a name. */
const WORTH_HASHING =
  /^(pass|pw|pin|key|code|auth|api|login|user|session|cookie|csrf|nonce|answer|remember|reset|recovery|invite|invitation|verify|verification|confirmation|activation|mfa|ssn|card|email|phone|ip)s?$/;
const TABLE_OF_CONTENT =
  /(file|upload|attachment|asset|image|photo|media|blob|document|commit|revision|version|migration|block|transaction|artifact|package|chunk|content|page|cache)$/;

/** In a table of secrets, the secret itself goes by a plain name. */
const TABLE_OF_SECRETS =
  /((api|access|secret|private|auth|license|licence|encryption|signing)key|token|secret|credential)$/;
const PLAIN_NAME = /^(key|value|keyvalue|rawkey)$/;

/** Whether a column looks like a password, a token or the hash of one, and should stay off every page. */
export function looksSecret(name: string, type: string, modelName = ''): boolean {
  if (!['String', 'Bytes', 'Json'].includes(type)) return false;
  const words = wordsOf(name);
  if (ABOUT_A_SECRET.test(words.at(-1) ?? '')) return false;
  if (words.some((word) => SECRET_WORD.test(word)) || SECRET_PHRASE.test(words.join(''))) return true;
  if (PLAIN_NAME.test(words.join(''))) return TABLE_OF_SECRETS.test(stemOf(modelName));

  const hashed = words.filter((word) => !HASH.test(word));
  if (hashed.length === words.length) return false;
  if (TABLE_OF_SECRETS.test(stemOf(modelName)) || hashed.some((word) => WORTH_HASHING.test(word))) return true;
  return hashed.length === 0 && words[0] !== 'digest' && !TABLE_OF_CONTENT.test(stemOf(modelName));
}
