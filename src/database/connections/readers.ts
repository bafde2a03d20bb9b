import type { AnyPrismaClient, Connection } from './prisma.js';

export interface ReadingConnection extends Connection {
  $disconnect(): Promise<void>;
}

const readers = new WeakMap<AnyPrismaClient, ReadingConnection>();

/** Gives a client that has one connection a second, so that pages are read while a transaction is open. */
export function attachReader(prisma: AnyPrismaClient, reader: ReadingConnection): void {
  readers.set(prisma, reader);
  const disconnect = prisma.$disconnect.bind(prisma);
  prisma.$disconnect = () => reader.$disconnect().finally(disconnect);
}

/** A client that is extended from it has none, since the reader would lack the extension. */
export function readerBeside(prisma: AnyPrismaClient): ReadingConnection | undefined {
  return readers.get(prisma);
}
