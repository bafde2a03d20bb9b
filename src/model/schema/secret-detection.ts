import { stemOf, splitWords } from './words.js';

const SECRET_WORD = /^(password|passwd|pwd|passphrase|passcode|secret|token|salt|credential|otp|totp|jwt)s?$/;
/** Also matches names written as one word, such as `apikey` and `passwordhash`. */
const SECRET_PHRASE =
  /password|(api|private|secret|access|encryption|signing|session)key|(access|refresh|auth|reset)token|(recovery|backup)code/;
/** `tokenType` and `passwordAlgorithm` say something about a secret without giving it away. */
const METADATA_SUFFIX =
  /^(id|type|kind|name|label|algorithm|policy|at|expires|expiry|status|usage|counts?|limits?|budget)$/;

const HASH_WORD = /^(hash|hashes|hashed|digest)$/;
/** A hash is secret if the hashed value is. The hash of a file or a commit is only an identifier. */
const SENSITIVE_WORD =
  /^(pass|pw|pin|key|code|auth|api|login|user|session|cookie|csrf|nonce|answer|remember|reset|recovery|invite|invitation|verify|verification|confirmation|activation|mfa|ssn|card|email|phone|ip)s?$/;
const CONTENT_TABLE =
  /(file|upload|attachment|asset|image|photo|media|blob|document|commit|revision|version|migration|block|transaction|artifact|package|chunk|content|page|cache)$/;

/** In a table of secrets, such as `ApiKey`, the secret itself has a generic name, such as `value`. */
const SECRETS_TABLE =
  /((api|access|secret|private|auth|license|licence|encryption|signing)key|token|secret|credential)$/;
const GENERIC_NAME = /^(key|value|keyvalue|rawkey)$/;

/** Guesses from its name whether a column holds a password, a token or a hash of one, and so should be hidden. */
export function looksSecret(name: string, type: string, modelName = ''): boolean {
  if (!['String', 'Bytes', 'Json'].includes(type)) return false;
  const words = splitWords(name);
  if (METADATA_SUFFIX.test(words.at(-1) ?? '')) return false;
  if (words.some((word) => SECRET_WORD.test(word)) || SECRET_PHRASE.test(words.join(''))) return true;
  if (GENERIC_NAME.test(words.join(''))) return SECRETS_TABLE.test(stemOf(modelName));

  const otherWords = words.filter((word) => !HASH_WORD.test(word));
  if (otherWords.length === words.length) return false;
  if (SECRETS_TABLE.test(stemOf(modelName)) || otherWords.some((word) => SENSITIVE_WORD.test(word))) return true;
  // A column named just `hash` is taken for a secret, except in a table of files, commits or the like.
  return otherWords.length === 0 && words[0] !== 'digest' && !CONTENT_TABLE.test(stemOf(modelName));
}
