import * as runtime from '@prisma/client/runtime/client';

const prisma = runtime as { JsonNull?: object; objectEnumValues?: { instances: { JsonNull: object } } };

/** Prisma's marker for JSON's `null`, as opposed to SQL's NULL. Prisma 6 and 7 export it in different places. */
export const JsonNull: unknown = prisma.JsonNull ?? prisma.objectEnumValues?.instances.JsonNull;
