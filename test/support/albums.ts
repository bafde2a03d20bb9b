import { models } from './foreign.js';
import { ID } from './music.js';

/** An album's tracks are on its form and cannot be without it. A studio's albums can. */
export const ALBUMS = `
  CREATE TABLE "Studio" (id ${ID}, name TEXT NOT NULL);
  CREATE TABLE "Album" (id ${ID}, title TEXT NOT NULL, "studioId" INTEGER REFERENCES "Studio");
  CREATE TABLE "Track" (id ${ID}, name TEXT NOT NULL, seconds INTEGER, live BOOLEAN NOT NULL DEFAULT false, "albumId" INTEGER NOT NULL REFERENCES "Album");
  CREATE TABLE "Review" (id ${ID}, name TEXT NOT NULL, "trackId" INTEGER NOT NULL REFERENCES "Track" ON DELETE CASCADE);
  INSERT INTO "Studio" VALUES (1, 'Attic'); INSERT INTO "Album" VALUES (11, 'Dawn', 1), (12, 'Dusk', NULL);
  INSERT INTO "Track" VALUES (21, 'Ride', 200, false, 11), (22, 'Walk', NULL, true, 11), (23, 'Swim', 90, true, 12);
  INSERT INTO "Review" VALUES (31, 'Fine', 22)`;

export const ALBUMS_SCHEMA = models(`
  model Studio {;id Int @id @default(autoincrement());name String;albums Album[];}
  model Album {;id Int @id @default(autoincrement());title String;studioId Int?;studio Studio? @relation(fields: [studioId], references: [id]);/// @joinery.inline;tracks Track[];}
  model Track {;id Int @id @default(autoincrement());name String;seconds Int?;live Boolean @default(false);albumId Int;album Album @relation(fields: [albumId], references: [id]);reviews Review[];}
  model Review {;id Int @id @default(autoincrement());name String;trackId Int;track Track @relation(fields: [trackId], references: [id], onDelete: Cascade);}`);

/** The second question comes after the first. */
export const QUIZ = `
  CREATE TABLE quiz (id ${ID}, name TEXT NOT NULL);
  CREATE TABLE question (id ${ID}, name TEXT NOT NULL, no INTEGER NOT NULL CHECK (no BETWEEN 1 AND 99), quiz_id INTEGER NOT NULL REFERENCES quiz, after_id INTEGER REFERENCES question, UNIQUE (quiz_id, no));
  INSERT INTO quiz VALUES (1, 'Pub'); INSERT INTO question VALUES (21, 'A', 1, 1, NULL), (22, 'B', 2, 1, 21)`;
