-- CreateTable
CREATE TABLE "JoineryAccount" (
    "id" SERIAL NOT NULL,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL,

    CONSTRAINT "JoineryAccount_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JoinerySignIn" (
    "id" TEXT NOT NULL,
    "accountId" INTEGER NOT NULL,
    "expiresAt" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "JoinerySignIn_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JoineryAttempt" (
    "id" SERIAL NOT NULL,
    "nameHash" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,

    CONSTRAINT "JoineryAttempt_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JoineryChange" (
    "id" SERIAL NOT NULL,
    "at" TIMESTAMP(3) NOT NULL,
    "who" TEXT NOT NULL,
    "summary" TEXT,
    "complete" BOOLEAN NOT NULL,
    "undoes" INTEGER,
    "submission" TEXT,
    "savedKey" TEXT,

    CONSTRAINT "JoineryChange_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "JoineryEntry" (
    "changeId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "model" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "label" TEXT,
    "steps" TEXT NOT NULL,

    CONSTRAINT "JoineryEntry_pkey" PRIMARY KEY ("changeId","position")
);

-- CreateIndex
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON "JoineryAccount"("name");

-- CreateIndex
CREATE INDEX "JoinerySignIn_accountId_idx" ON "JoinerySignIn"("accountId");

-- CreateIndex
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON "JoineryChange"("undoes");

-- CreateIndex
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON "JoineryChange"("submission");

-- CreateIndex
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON "JoineryEntry"("model", "key", "changeId");

-- AddForeignKey
ALTER TABLE "JoinerySignIn" ADD CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "JoineryAccount"("id") ON DELETE CASCADE ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "JoineryEntry" ADD CONSTRAINT "JoineryEntry_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "JoineryChange"("id") ON DELETE CASCADE ON UPDATE CASCADE;
