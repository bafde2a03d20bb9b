// Generates ids for `@default(uuid())` and the like. Prisma's client normally does this, not the database.

import cuid from '@bugsnag/cuid';
import { createId } from '@paralleldrive/cuid2';
import { nanoid } from 'nanoid';
import { ulid } from 'ulid';
import { v4, v7 } from 'uuid';
import type { Field } from '../schema/description.js';

const GENERATORS: Record<string, (argument: number | undefined) => string> = {
  uuid: (version) => (version === 7 ? v7() : v4()),
  cuid: (version) => (version === 2 ? createId() : cuid()),
  nanoid: (length) => nanoid(length),
  ulid: () => ulid(),
};

export function generateId({ generatedBy = '', generatorArgument }: Field): string | undefined {
  return GENERATORS[generatedBy]?.(generatorArgument);
}
