import * as runtime from '@prisma/client/runtime/client';

interface Runtime {
  JsonNull?: object;
  objectEnumValues?: { instances: { JsonNull: object } };
}

const { JsonNull: exported, objectEnumValues } = runtime as Runtime;

/** JSON's `null`, as opposed to an empty column. Prisma 6 keeps it in another place than 7. */
export const JsonNull: unknown = exported ?? objectEnumValues?.instances.JsonNull;
