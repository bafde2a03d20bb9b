PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "JoineryAccount" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL
);
INSERT INTO JoineryAccount VALUES(1,'ada','admin','scrypt$32768$8$3$tOkAc7K8hSFkYtMAPH5j2w==$4tK7f0Xq89V6hFKSAqHQG+wvZCoAYthtsDw4Vw3CTkA=');
CREATE TABLE IF NOT EXISTS "JoinerySignIn" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "accountId" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "JoineryAccount" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO JoinerySignIn VALUES('kmfadS0CBuWR73LM7dA_Kq6mACtLpPh3sUVObNqyH_8',1,1797752508023);
CREATE TABLE IF NOT EXISTS "JoineryAttempt" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "nameHash" TEXT NOT NULL,
    "address" TEXT NOT NULL,
    "at" DATETIME NOT NULL
);
CREATE TABLE IF NOT EXISTS "JoineryChange" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "at" DATETIME NOT NULL,
    "who" TEXT NOT NULL,
    "summary" TEXT,
    "complete" BOOLEAN NOT NULL,
    "undoes" INTEGER,
    "submission" TEXT,
    "savedKey" TEXT
);
INSERT INTO JoineryChange VALUES(1,1797709308143,'ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(2,1797709308257,'ada',NULL,1,NULL,'Hd3lXTiNzng7iNJZ-ERI7296dbXeKLrfeOKSGGMjSKs','3');
INSERT INTO JoineryChange VALUES(3,1797709308318,'ada',NULL,1,NULL,NULL,NULL);
CREATE TABLE IF NOT EXISTS "JoineryEntry" (
    "changeId" INTEGER NOT NULL,
    "position" INTEGER NOT NULL,
    "model" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "label" TEXT,
    "steps" TEXT NOT NULL,

    PRIMARY KEY ("changeId", "position"),
    CONSTRAINT "JoineryEntry_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES "JoineryChange" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO JoineryEntry VALUES(1,0,'Chair','1',NULL,'[[0,"Chair","1",{"id":1,"serial":null,"weight":null,"price":null,"stacks":false,"finish":null,"sizes":null,"launched":null,"updatedAt":"2025-01-01T10:00:00.000Z"},{"id":1,"serial":"9007199254740993","weight":"2.5","price":"120.5","stacks":true,"finish":"OILED","sizes":{"w":40},"launched":"2024-02-29T00:00:00.000Z","updatedAt":"2026-12-19T19:41:48.129Z"}],[1,"_ChairToWood","1,2",null,{"A":1,"B":2},"A"],[2,"Showing","1,1,2025-03-01T09:00:00.000Z",{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":4},{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":6},"chair"],[3,"ChairShop","1,2",null,{"chairId":1,"shopId":2,"copies":2},"chair"]]');
INSERT INTO JoineryEntry VALUES(1,1,'Wood','2',NULL,'[[1,"_ChairToWood","1,2",null,{"A":1,"B":2},"B"]]');
INSERT INTO JoineryEntry VALUES(1,2,'Shop','1',NULL,'[[2,"Showing","1,1,2025-03-01T09:00:00.000Z",{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":4},{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":6},"shop"]]');
INSERT INTO JoineryEntry VALUES(1,3,'Shop','2',NULL,'[[3,"ChairShop","1,2",null,{"chairId":1,"shopId":2,"copies":2},"shop"]]');
INSERT INTO JoineryEntry VALUES(2,0,'Chair','3',NULL,'[[0,"Chair","3",null,{"id":3,"name":"Bench","code":"6ed7e3b2-abee-4bda-a8b1-3186e03d6eca","serial":null,"weight":null,"price":null,"stacks":false,"finish":null,"sizes":null,"drawing":null,"launched":null,"createdAt":"2026-12-19T19:41:48.248Z","updatedAt":"2026-12-19T19:41:48.248Z","makerId":"m1"}],[1,"Showing","3,1,2026-04-01T18:30:00.000Z",null,{"chairId":3,"shopId":1,"at":"2026-04-01T18:30:00.000Z","guests":null},"chair"]]');
INSERT INTO JoineryEntry VALUES(2,1,'Shop','1',NULL,'[[1,"Showing","3,1,2026-04-01T18:30:00.000Z",null,{"chairId":3,"shopId":1,"at":"2026-04-01T18:30:00.000Z","guests":null},"shop"]]');
INSERT INTO JoineryEntry VALUES(3,0,'Chair','2','Rocker','[[0,"ChairShop","2,1",{"chairId":2,"shopId":1,"copies":3},null,"chair"],[1,"Showing","2,2,2025-03-02T09:00:00.250Z",{"chairId":2,"shopId":2,"at":"2025-03-02T09:00:00.250Z","guests":5},null,"chair"],[2,"_ChairToWood","2,1",{"A":2,"B":1},null,"A"],[3,"Chair","2",{"id":2,"name":"Rocker","code":"c2","serial":"4503599627370497","weight":"0.1","price":"19.99","stacks":true,"finish":"HAND_WAXED","sizes":{"h":[1,2.5]},"drawing":"AP8=","launched":"2020-05-05T00:00:00.000Z","createdAt":"2025-01-02T10:00:00.000Z","updatedAt":"2026-12-19T19:41:47.690Z","makerId":"m1"},null]]');
INSERT INTO JoineryEntry VALUES(3,1,'Shop','1',NULL,'[[0,"ChairShop","2,1",{"chairId":2,"shopId":1,"copies":3},null,"shop"]]');
INSERT INTO JoineryEntry VALUES(3,2,'Shop','2',NULL,'[[1,"Showing","2,2,2025-03-02T09:00:00.250Z",{"chairId":2,"shopId":2,"at":"2025-03-02T09:00:00.250Z","guests":5},null,"shop"]]');
INSERT INTO JoineryEntry VALUES(3,3,'Wood','1',NULL,'[[2,"_ChairToWood","2,1",{"A":2,"B":1},null,"B"]]');
CREATE TABLE IF NOT EXISTS "Maker" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL
);
INSERT INTO Maker VALUES('m1','Birch & Co');
CREATE TABLE IF NOT EXISTS "Chair" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "code" TEXT NOT NULL,
    "serial" BIGINT,
    "weight" REAL,
    "price" DECIMAL,
    "stacks" BOOLEAN NOT NULL DEFAULT false,
    "finish" TEXT,
    "sizes" JSONB,
    "drawing" BLOB,
    "launched" DATETIME,
    "createdAt" DATETIME NOT NULL DEFAULT CURRENT_TIMESTAMP,
    "updatedAt" DATETIME NOT NULL,
    "makerId" TEXT NOT NULL,
    CONSTRAINT "Chair_makerId_fkey" FOREIGN KEY ("makerId") REFERENCES "Maker" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO Chair VALUES(1,'Stool','c1',9007199254740993,2.5,120.5,1,'OILED','{"w":40}',NULL,1709164800000,1735725600000,1797709308129,'m1');
INSERT INTO Chair VALUES(3,'Bench','6ed7e3b2-abee-4bda-a8b1-3186e03d6eca',NULL,NULL,NULL,0,NULL,NULL,NULL,NULL,1797709308248,1797709308248,'m1');
CREATE TABLE IF NOT EXISTS "Wood" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Wood VALUES(1,'Ash');
INSERT INTO Wood VALUES(2,'Oak');
CREATE TABLE IF NOT EXISTS "Shop" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Shop VALUES(1,'North');
INSERT INTO Shop VALUES(2,'South');
CREATE TABLE IF NOT EXISTS "ChairShop" (
    "chairId" INTEGER NOT NULL,
    "shopId" INTEGER NOT NULL,
    "copies" INTEGER NOT NULL,

    PRIMARY KEY ("chairId", "shopId"),
    CONSTRAINT "ChairShop_chairId_fkey" FOREIGN KEY ("chairId") REFERENCES "Chair" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "ChairShop_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES "Shop" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO ChairShop VALUES(1,2,2);
CREATE TABLE IF NOT EXISTS "Showing" (
    "chairId" INTEGER NOT NULL,
    "shopId" INTEGER NOT NULL,
    "at" DATETIME NOT NULL,
    "guests" INTEGER,

    PRIMARY KEY ("chairId", "shopId", "at"),
    CONSTRAINT "Showing_chairId_fkey" FOREIGN KEY ("chairId") REFERENCES "Chair" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Showing_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES "Shop" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO Showing VALUES(1,1,1740819600000,6);
INSERT INTO Showing VALUES(3,1,1775068200000,NULL);
CREATE TABLE IF NOT EXISTS "_ChairToWood" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_ChairToWood_A_fkey" FOREIGN KEY ("A") REFERENCES "Chair" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_ChairToWood_B_fkey" FOREIGN KEY ("B") REFERENCES "Wood" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _ChairToWood VALUES(1,2);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('Wood',2);
INSERT INTO sqlite_sequence VALUES('Shop',2);
INSERT INTO sqlite_sequence VALUES('Chair',3);
INSERT INTO sqlite_sequence VALUES('JoineryAccount',1);
INSERT INTO sqlite_sequence VALUES('JoineryAttempt',1);
INSERT INTO sqlite_sequence VALUES('JoineryChange',3);
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON "JoineryAccount"("name");
CREATE INDEX "JoinerySignIn_accountId_idx" ON "JoinerySignIn"("accountId");
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON "JoineryChange"("undoes");
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON "JoineryChange"("submission");
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON "JoineryEntry"("model", "key", "changeId");
CREATE UNIQUE INDEX "Chair_code_key" ON "Chair"("code");
CREATE UNIQUE INDEX "_ChairToWood_AB_unique" ON "_ChairToWood"("A", "B");
CREATE INDEX "_ChairToWood_B_index" ON "_ChairToWood"("B");
COMMIT;
