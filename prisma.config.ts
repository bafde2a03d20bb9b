// Lets `npx prisma-joinery` and `npx prisma` find the bundled app's schema and database.

const url = process.env.DATABASE_URL || 'file:data/joinery.db';

export default {
  schema: 'prisma/schema',
  migrations: { path: `prisma/migrations/${url.startsWith('postgres') ? 'postgresql' : 'sqlite'}` },
  datasource: { url },
};
