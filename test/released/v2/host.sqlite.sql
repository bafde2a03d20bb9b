PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "JoineryAccount" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL
);
INSERT INTO JoineryAccount VALUES(1,'ada','admin','scrypt$32768$8$3$SI2KHdHHFb8gJLOjJ5LdtQ==$ewjvLSsSLRmYcrAyUtzFv+eD7PNjyYZW+wMtWrvv42I=');
CREATE TABLE IF NOT EXISTS "JoinerySignIn" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "accountId" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "JoineryAccount" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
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
INSERT INTO JoineryChange VALUES(1,'2026-12-25T02:36:04.526+00:00','olga',NULL,1,NULL,'pzZkekv_fLQ1rYK4LSvTvGBPqe3ajk0dMkcMKIautO8','1');
INSERT INTO JoineryChange VALUES(2,'2026-12-25T02:36:04.589+00:00','olga',NULL,1,NULL,'-ki_wR47pqnUZZxqKy_nUgPXPKsr9_sUWJbSazBxmLg','cmy2dpgff0000107deeqxvl9m');
INSERT INTO JoineryChange VALUES(3,'2026-12-25T02:36:04.687+00:00','olga',NULL,1,NULL,'cxGukCyqlntpm6bHI1ms3BB43fwF8qTPV7mIOQaiRlI','4');
INSERT INTO JoineryChange VALUES(4,'2026-12-25T02:36:04.730+00:00','olga',NULL,1,NULL,'wa85L-wsI692GtSa1akkvFUfBVJvPrUfnK-rImO_1ic','1');
INSERT INTO JoineryChange VALUES(5,'2026-12-25T02:36:04.772+00:00','olga',NULL,1,NULL,'9_TLASlgfn_BECXKMmrdNOaoQqhRmuk15VdA0FgPEDE','2');
INSERT INTO JoineryChange VALUES(6,'2026-12-25T02:36:04.902+00:00','olga',NULL,1,5,'wSX9EaGxMYlvyMDqf_O6mbfI-S4kGIBefN4HVONsdWw','2');
INSERT INTO JoineryChange VALUES(7,'2026-12-25T02:36:05.075+00:00','olga',NULL,1,NULL,'dE3MLNV-ficvadnIR3PTbr2i6iCadZuHrKDBJzbO9eI','6');
INSERT INTO JoineryChange VALUES(8,'2026-12-25T02:36:05.258+00:00','olga','imported a file into Pieces (2 pieces added, 0 changed, 0 left alone; 1 link added, 0 changed, 0 removed, 0 left alone)',1,NULL,'Aje12lHBOIrRh7pRBFnw42AEtlmNoS6X4udNWaNlQVM',NULL);
INSERT INTO JoineryChange VALUES(9,'2026-12-25T02:36:05.401+00:00','olga','ran “Mark as sold” on 1 piece',1,NULL,'5maGRTUkEEh4MOfFcFXNL-lHWbqvDmqAiw_V5Yi91Aw','%action:Piece.sell');
INSERT INTO JoineryChange VALUES(10,'2026-12-25T02:36:05.745+00:00','olga','merged “Bowl (again)” into “Bowl”',1,NULL,'hAUHaEfRUpzY24x0PILM0N95ZoSgmjjf9pZ26a-X01U','%action:%merge');
INSERT INTO JoineryChange VALUES(11,'2026-12-25T02:36:05.915+00:00','olga','merged “Shino” and “Shino, thicker” into “Shino, thick”',1,NULL,'NHrzl8NO1C7N10Uk2crzVi2vgJlxU8wh_oDvy7S6Hbg','%action:%merge');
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
INSERT INTO JoineryEntry VALUES(1,0,'Piece','1',NULL,'[[0,"Piece","1",{"id":1,"weight":"640.5","serial":"4503599627370497","foodSafe":true,"marks":["BL"],"thrownOn":"2025-05-05T00:00:00.000Z","thrownOn!":"''2025-05-05T00:00:00.000+00:00","updatedAt":"2026-01-01T10:00:00.000Z","updatedAt!":"''2026-01-01T10:00:00.000+00:00"},{"id":1,"weight":"655","serial":"9007199254740993","foodSafe":false,"marks":["SI"],"thrownOn":"2025-05-06T00:00:00.000Z","thrownOn!":"''2025-05-06T00:00:00.000+00:00","updatedAt":"2026-12-25T02:36:04.477Z","updatedAt!":"''2026-12-25T02:36:04.477+00:00"}],[1,"_GlazeToPiece","3,1",null,{"A":3,"B":1},"B"],[2,"Stock","1,2",null,{"pieceId":1,"shopId":2,"copies":5},"piece"],[3,"Firing","1,1,2025-06-01T09:00:00.000Z",{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1280},{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1300},"piece"]]');
INSERT INTO JoineryEntry VALUES(1,1,'Glaze','3',NULL,'[[1,"_GlazeToPiece","3,1",null,{"A":3,"B":1},"A"]]');
INSERT INTO JoineryEntry VALUES(1,2,'Shop','2',NULL,'[[2,"Stock","1,2",null,{"pieceId":1,"shopId":2,"copies":5},"shop"]]');
INSERT INTO JoineryEntry VALUES(1,3,'Kiln','1',NULL,'[[3,"Firing","1,1,2025-06-01T09:00:00.000Z",{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1280},{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1300},"kiln"]]');
INSERT INTO JoineryEntry VALUES(2,0,'Potter','cmy2dpgff0000107deeqxvl9m',NULL,'[[0,"Potter","cmy2dpgff0000107deeqxvl9m",null,{"id":"cmy2dpgff0000107deeqxvl9m","name":"Shoji","studioId":1}]]');
INSERT INTO JoineryEntry VALUES(3,0,'Piece','4','Jug','[[0,"Stock","4,2",{"pieceId":4,"shopId":2,"copies":1},null,"piece"],[1,"Firing","4,2,2025-07-03T09:00:00.000Z",{"pieceId":4,"kilnId":2,"at":"2025-07-03T09:00:00.000Z","at!":"''2025-07-03T09:00:00.000+00:00","degrees":null},null,"piece"],[3,"_GlazeToPiece","1,4",{"A":1,"B":4},null,"B"],[4,"Piece","4",{"id":4,"name":"Jug","code":null,"stage":"THROWN","weight":null,"price":null,"cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-01-01T10:00:00.000Z","updatedAt!":"''2026-01-01T10:00:00.000+00:00","studioId":1,"potterId":"p1"},null]]');
INSERT INTO JoineryEntry VALUES(3,1,'Shop','2',NULL,'[[0,"Stock","4,2",{"pieceId":4,"shopId":2,"copies":1},null,"shop"]]');
INSERT INTO JoineryEntry VALUES(3,2,'Kiln','2',NULL,'[[1,"Firing","4,2,2025-07-03T09:00:00.000Z",{"pieceId":4,"kilnId":2,"at":"2025-07-03T09:00:00.000Z","at!":"''2025-07-03T09:00:00.000+00:00","degrees":null},null,"kiln"]]');
INSERT INTO JoineryEntry VALUES(3,3,'Note','3','Cracked','[[2,"Note","3",{"id":3,"text":"Cracked","deletedAt":null,"pieceId":4},null]]');
INSERT INTO JoineryEntry VALUES(3,4,'Glaze','1',NULL,'[[3,"_GlazeToPiece","1,4",{"A":1,"B":4},null,"A"]]');
INSERT INTO JoineryEntry VALUES(4,0,'Note','1',NULL,'[[0,"Note","1",{"id":1,"deletedAt":null},{"id":1,"deletedAt":"2026-12-25T02:36:04.727Z","deletedAt!":"''2026-12-25T02:36:04.727+00:00"}]]');
INSERT INTO JoineryEntry VALUES(5,0,'Kiln','2',NULL,'[[0,"Kiln","2",{"id":2,"name":"Electric"},{"id":2,"name":"Gas"}]]');
INSERT INTO JoineryEntry VALUES(6,0,'Kiln','2',NULL,'[[0,"Kiln","2",{"id":2,"name":"Gas"},{"id":2,"name":"Electric"}]]');
INSERT INTO JoineryEntry VALUES(7,0,'Piece','6',NULL,'[[0,"Piece","6",null,{"id":6,"name":"Small teapot","code":"T-2","stage":"FOR_SALE","weight":"655","price":"85.5","cost":30,"serial":"9007199254740993","foodSafe":false,"marks":["SI"],"thrownOn":"2025-05-06T00:00:00.000Z","thrownOn!":"''2025-05-06T00:00:00.000+00:00","updatedAt":"2026-12-25T02:36:05.032Z","updatedAt!":"''2026-12-25T02:36:05.032+00:00","studioId":1,"potterId":"p1"}],[1,"_GlazeToPiece","1,6",null,{"A":1,"B":6},"B"],[2,"_GlazeToPiece","3,6",null,{"A":3,"B":6},"B"],[3,"Stock","6,1",null,{"pieceId":6,"shopId":1,"copies":3},"piece"],[4,"Stock","6,2",null,{"pieceId":6,"shopId":2,"copies":5},"piece"],[5,"Firing","6,1,2025-06-01T09:00:00.000Z",null,{"pieceId":6,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1300},"piece"]]');
INSERT INTO JoineryEntry VALUES(7,1,'Glaze','1',NULL,'[[1,"_GlazeToPiece","1,6",null,{"A":1,"B":6},"A"]]');
INSERT INTO JoineryEntry VALUES(7,2,'Glaze','3',NULL,'[[2,"_GlazeToPiece","3,6",null,{"A":3,"B":6},"A"]]');
INSERT INTO JoineryEntry VALUES(7,3,'Shop','1',NULL,'[[3,"Stock","6,1",null,{"pieceId":6,"shopId":1,"copies":3},"shop"]]');
INSERT INTO JoineryEntry VALUES(7,4,'Shop','2',NULL,'[[4,"Stock","6,2",null,{"pieceId":6,"shopId":2,"copies":5},"shop"]]');
INSERT INTO JoineryEntry VALUES(7,5,'Kiln','1',NULL,'[[5,"Firing","6,1,2025-06-01T09:00:00.000Z",null,{"pieceId":6,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","at!":"''2025-06-01T09:00:00.000+00:00","degrees":1300},"kiln"]]');
INSERT INTO JoineryEntry VALUES(8,0,'Piece','7',NULL,'[[0,"Piece","7",null,{"id":7,"name":"Mug","code":"M-1","stage":"THROWN","weight":null,"price":"12.5","cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-12-25T02:36:05.249Z","updatedAt!":"''2026-12-25T02:36:05.249+00:00","studioId":1,"potterId":"p1"}],[2,"_GlazeToPiece","2,7",null,{"A":2,"B":7},"B"]]');
INSERT INTO JoineryEntry VALUES(8,1,'Piece','8',NULL,'[[1,"Piece","8",null,{"id":8,"name":"Plate","code":"P-1","stage":"THROWN","weight":null,"price":null,"cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-12-25T02:36:05.249Z","updatedAt!":"''2026-12-25T02:36:05.249+00:00","studioId":1,"potterId":"p1"}]]');
INSERT INTO JoineryEntry VALUES(8,2,'Glaze','2',NULL,'[[2,"_GlazeToPiece","2,7",null,{"A":2,"B":7},"A"]]');
INSERT INTO JoineryEntry VALUES(9,0,'Piece','1',NULL,'[[0,"Piece","1",{"id":1,"stage":"FOR_SALE","price":"85.5","updatedAt":"2026-12-25T02:36:04.477Z","updatedAt!":"''2026-12-25T02:36:04.477+00:00"},{"id":1,"stage":"SOLD","price":"80","updatedAt":"2026-12-25T02:36:05.390Z","updatedAt!":"''2026-12-25T02:36:05.390+00:00"}],[2,"Stock","1,1",{"pieceId":1,"shopId":1,"copies":3},null,"piece"],[3,"Stock","1,2",{"pieceId":1,"shopId":2,"copies":5},null,"piece"]]');
INSERT INTO JoineryEntry VALUES(9,1,'Note','4',NULL,'[[1,"Note","4",null,{"id":4,"text":"Sold to Mr Leach","deletedAt":null,"pieceId":1}]]');
INSERT INTO JoineryEntry VALUES(9,2,'Shop','1',NULL,'[[2,"Stock","1,1",{"pieceId":1,"shopId":1,"copies":3},null,"shop"]]');
INSERT INTO JoineryEntry VALUES(9,3,'Shop','2',NULL,'[[3,"Stock","1,2",{"pieceId":1,"shopId":2,"copies":5},null,"shop"]]');
INSERT INTO JoineryEntry VALUES(10,0,'Piece','2',NULL,'[[0,"Piece","2",{"id":2},{"id":2}],[3,"Stock","2,1",{"pieceId":2,"shopId":1,"copies":4},{"pieceId":2,"shopId":1,"copies":9},"piece"],[4,"Stock","2,2",null,{"pieceId":2,"shopId":2,"copies":2},"piece"],[6,"Firing","2,2,2025-07-02T09:00:00.250Z",null,{"pieceId":2,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","at!":"''2025-07-02T09:00:00.250+00:00","degrees":1000},"piece"],[11,"_GlazeToPiece","2,2",null,{"A":2,"B":2},"B"],[12,"_GlazeToPiece","6,2",null,{"A":6,"B":2},"B"],[14,"Piece","2",{"id":2,"code":"B-1","serial":null,"marks":null,"thrownOn":null,"updatedAt":"2026-01-01T10:00:00.000Z","updatedAt!":"''2026-01-01T10:00:00.000+00:00"},{"id":2,"code":"B-2","serial":"7","marks":["x"],"thrownOn":"2025-06-06T00:00:00.000Z","thrownOn!":"''2025-06-06T00:00:00.000+00:00","updatedAt":"2026-12-25T02:36:05.735Z","updatedAt!":"''2026-12-25T02:36:05.735+00:00"}]]');
INSERT INTO JoineryEntry VALUES(10,1,'Piece','3','Bowl (again)','[[1,"Stock","3,1",{"pieceId":3,"shopId":1,"copies":9},null,"piece"],[2,"Stock","3,2",{"pieceId":3,"shopId":2,"copies":2},null,"piece"],[5,"Firing","3,2,2025-07-02T09:00:00.250Z",{"pieceId":3,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","at!":"''2025-07-02T09:00:00.250+00:00","degrees":1000},null,"piece"],[8,"_GlazeToPiece","3,3",{"A":3,"B":3},null,"B"],[9,"_GlazeToPiece","2,3",{"A":2,"B":3},null,"B"],[10,"_GlazeToPiece","6,3",{"A":6,"B":3},null,"B"],[13,"Piece","3",{"id":3,"name":"Bowl (again)","code":"B-2","stage":"THROWN","weight":null,"price":null,"cost":null,"serial":"7","foodSafe":false,"marks":["x"],"thrownOn":"2025-06-06T00:00:00.000Z","thrownOn!":"''2025-06-06T00:00:00.000+00:00","updatedAt":"2026-01-01T10:00:00.000Z","updatedAt!":"''2026-01-01T10:00:00.000+00:00","studioId":1,"potterId":"p1"},null]]');
INSERT INTO JoineryEntry VALUES(10,2,'Shop','1',NULL,'[[1,"Stock","3,1",{"pieceId":3,"shopId":1,"copies":9},null,"shop"],[3,"Stock","2,1",{"pieceId":2,"shopId":1,"copies":4},{"pieceId":2,"shopId":1,"copies":9},"shop"]]');
INSERT INTO JoineryEntry VALUES(10,3,'Shop','2',NULL,'[[2,"Stock","3,2",{"pieceId":3,"shopId":2,"copies":2},null,"shop"],[4,"Stock","2,2",null,{"pieceId":2,"shopId":2,"copies":2},"shop"]]');
INSERT INTO JoineryEntry VALUES(10,4,'Kiln','2',NULL,'[[5,"Firing","3,2,2025-07-02T09:00:00.250Z",{"pieceId":3,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","at!":"''2025-07-02T09:00:00.250+00:00","degrees":1000},null,"kiln"],[6,"Firing","2,2,2025-07-02T09:00:00.250Z",null,{"pieceId":2,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","at!":"''2025-07-02T09:00:00.250+00:00","degrees":1000},"kiln"]]');
INSERT INTO JoineryEntry VALUES(10,5,'Note','2',NULL,'[[7,"Note","2",{"id":2,"pieceId":3},{"id":2,"pieceId":2}]]');
INSERT INTO JoineryEntry VALUES(10,6,'Glaze','3',NULL,'[[8,"_GlazeToPiece","3,3",{"A":3,"B":3},null,"A"]]');
INSERT INTO JoineryEntry VALUES(10,7,'Glaze','2',NULL,'[[9,"_GlazeToPiece","2,3",{"A":2,"B":3},null,"A"],[11,"_GlazeToPiece","2,2",null,{"A":2,"B":2},"A"]]');
INSERT INTO JoineryEntry VALUES(10,8,'Glaze','6',NULL,'[[10,"_GlazeToPiece","6,3",{"A":6,"B":3},null,"A"],[12,"_GlazeToPiece","6,2",null,{"A":6,"B":2},"A"]]');
INSERT INTO JoineryEntry VALUES(11,0,'Glaze','5',NULL,'[[10000000,"Glaze","5",{"id":5},{"id":5}],[10000001,"Glaze","5",{"id":5,"basedOnId":3},{"id":5,"basedOnId":null}],[10000006,"_GlazeToPiece","5,1",null,{"A":5,"B":1},"A"],[10000007,"_GlazeToPiece","5,2",null,{"A":5,"B":2},"A"],[10000008,"_GlazeToPiece","5,6",null,{"A":5,"B":6},"A"]]');
INSERT INTO JoineryEntry VALUES(11,1,'Glaze','6',NULL,'[[10000002,"Glaze","6",{"id":6,"basedOnId":5},{"id":6,"basedOnId":null}],[10000009,"_GlazeToPiece","6,2",{"A":6,"B":2},null,"A"]]');
INSERT INTO JoineryEntry VALUES(11,2,'Glaze','3',NULL,'[[10000003,"_GlazeToPiece","3,1",{"A":3,"B":1},null,"A"],[10000004,"_GlazeToPiece","3,2",{"A":3,"B":2},null,"A"],[10000005,"_GlazeToPiece","3,6",{"A":3,"B":6},null,"A"]]');
INSERT INTO JoineryEntry VALUES(11,3,'Piece','1',NULL,'[[10000003,"_GlazeToPiece","3,1",{"A":3,"B":1},null,"B"],[10000006,"_GlazeToPiece","5,1",null,{"A":5,"B":1},"B"]]');
INSERT INTO JoineryEntry VALUES(11,4,'Piece','2',NULL,'[[10000004,"_GlazeToPiece","3,2",{"A":3,"B":2},null,"B"],[10000007,"_GlazeToPiece","5,2",null,{"A":5,"B":2},"B"],[10000009,"_GlazeToPiece","6,2",{"A":6,"B":2},null,"B"]]');
INSERT INTO JoineryEntry VALUES(11,5,'Piece','6',NULL,'[[10000005,"_GlazeToPiece","3,6",{"A":3,"B":6},null,"B"],[10000008,"_GlazeToPiece","5,6",null,{"A":5,"B":6},"B"]]');
INSERT INTO JoineryEntry VALUES(11,6,'Glaze','5',NULL,'[[20000002,"Glaze","5",{"id":5,"name":"Shino, thick"},{"id":5,"name":"Shino"}]]');
INSERT INTO JoineryEntry VALUES(11,7,'Glaze','3','Shino','[[20000000,"Glaze","3",{"id":3,"name":"Shino","retired":false,"basedOnId":null},null]]');
INSERT INTO JoineryEntry VALUES(11,8,'Glaze','6','Shino, thicker','[[20000001,"Glaze","6",{"id":6,"name":"Shino, thicker","retired":false,"basedOnId":null},null]]');
CREATE TABLE IF NOT EXISTS "Studio" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Studio VALUES(1,'Riverside');
INSERT INTO Studio VALUES(2,'Hilltop');
CREATE TABLE IF NOT EXISTS "Potter" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "passwordHash" TEXT,
    "studioId" INTEGER NOT NULL,
    CONSTRAINT "Potter_studioId_fkey" FOREIGN KEY ("studioId") REFERENCES "Studio" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO Potter VALUES('p1','Bernard','old hash',1);
INSERT INTO Potter VALUES('p2','Lucie',NULL,2);
INSERT INTO Potter VALUES('cmy2dpgff0000107deeqxvl9m','Shoji','okihsam by olga',1);
CREATE TABLE IF NOT EXISTS "Piece" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "code" TEXT,
    "stage" TEXT NOT NULL DEFAULT 'THROWN',
    "weight" REAL,
    "price" DECIMAL,
    "cost" INTEGER,
    "serial" BIGINT,
    "foodSafe" BOOLEAN NOT NULL DEFAULT false,
    "marks" JSONB,
    "thrownOn" DATETIME,
    "updatedAt" DATETIME NOT NULL,
    "studioId" INTEGER NOT NULL,
    "potterId" TEXT NOT NULL,
    CONSTRAINT "Piece_studioId_fkey" FOREIGN KEY ("studioId") REFERENCES "Studio" ("id") ON DELETE RESTRICT ON UPDATE CASCADE,
    CONSTRAINT "Piece_potterId_fkey" FOREIGN KEY ("potterId") REFERENCES "Potter" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO Piece VALUES(1,'Teapot','T-1','SOLD',655.0,80,30,9007199254740993,0,'["SI"]','2025-05-06T00:00:00.000+00:00','2026-12-25T02:36:05.390+00:00',1,'p1');
INSERT INTO Piece VALUES(2,'Bowl','B-2','THROWN',0.10000000000000000555,19.989999999999998436,7,7,0,'["x"]','2025-06-06T00:00:00.000+00:00','2026-12-25T02:36:05.735+00:00',1,'p1');
INSERT INTO Piece VALUES(5,'Vase',NULL,'THROWN',NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-01-01T10:00:00.000+00:00',2,'p2');
INSERT INTO Piece VALUES(6,'Small teapot','T-2','for sale',655.0,85.500000000000000001,30,9007199254740993,0,'["SI"]','2025-05-06T00:00:00.000+00:00','2026-12-25T02:36:05.032+00:00',1,'p1');
INSERT INTO Piece VALUES(7,'Mug','M-1','THROWN',NULL,12.5,NULL,NULL,0,NULL,NULL,'2026-12-25T02:36:05.249+00:00',1,'p1');
INSERT INTO Piece VALUES(8,'Plate','P-1','THROWN',NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-25T02:36:05.249+00:00',1,'p1');
CREATE TABLE IF NOT EXISTS "Glaze" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "retired" BOOLEAN NOT NULL DEFAULT false,
    "basedOnId" INTEGER,
    CONSTRAINT "Glaze_basedOnId_fkey" FOREIGN KEY ("basedOnId") REFERENCES "Glaze" ("id") ON DELETE SET NULL ON UPDATE CASCADE
);
INSERT INTO Glaze VALUES(1,'Celadon',0,NULL);
INSERT INTO Glaze VALUES(2,'Tenmoku',0,NULL);
INSERT INTO Glaze VALUES(4,'Lead white',1,NULL);
INSERT INTO Glaze VALUES(5,'Shino',0,NULL);
CREATE TABLE IF NOT EXISTS "Shop" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Shop VALUES(1,'Harbour');
INSERT INTO Shop VALUES(2,'Market');
CREATE TABLE IF NOT EXISTS "Stock" (
    "pieceId" INTEGER NOT NULL,
    "shopId" INTEGER NOT NULL,
    "copies" INTEGER NOT NULL,

    PRIMARY KEY ("pieceId", "shopId"),
    CONSTRAINT "Stock_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES "Piece" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Stock_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES "Shop" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO Stock VALUES(2,1,9);
INSERT INTO Stock VALUES(6,1,3);
INSERT INTO Stock VALUES(6,2,5);
INSERT INTO Stock VALUES(2,2,2);
CREATE TABLE IF NOT EXISTS "Kiln" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Kiln VALUES(1,'Anagama');
INSERT INTO Kiln VALUES(2,'Electric');
CREATE TABLE IF NOT EXISTS "Firing" (
    "pieceId" INTEGER NOT NULL,
    "kilnId" INTEGER NOT NULL,
    "at" DATETIME NOT NULL,
    "degrees" INTEGER,

    PRIMARY KEY ("pieceId", "kilnId", "at"),
    CONSTRAINT "Firing_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES "Piece" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Firing_kilnId_fkey" FOREIGN KEY ("kilnId") REFERENCES "Kiln" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO Firing VALUES(1,1,'2025-06-01T09:00:00.000+00:00',1300);
INSERT INTO Firing VALUES(6,1,'2025-06-01T09:00:00.000+00:00',1300);
INSERT INTO Firing VALUES(2,2,'2025-07-02T09:00:00.250+00:00',1000);
CREATE TABLE IF NOT EXISTS "Note" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "text" TEXT NOT NULL,
    "deletedAt" DATETIME,
    "pieceId" INTEGER NOT NULL,
    CONSTRAINT "Note_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES "Piece" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO Note VALUES(1,'The lid is loose','2026-12-25T02:36:04.727+00:00',1);
INSERT INTO Note VALUES(2,'Entered twice?',NULL,2);
INSERT INTO Note VALUES(4,'Sold to Mr Leach',NULL,1);
CREATE TABLE IF NOT EXISTS "Audit" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "who" TEXT NOT NULL,
    "what" TEXT NOT NULL
);
INSERT INTO Audit VALUES(1,'olga','4 rows');
INSERT INTO Audit VALUES(2,'olga','1 rows');
INSERT INTO Audit VALUES(3,'olga','5 rows');
INSERT INTO Audit VALUES(4,'olga','1 rows');
INSERT INTO Audit VALUES(5,'olga','1 rows');
INSERT INTO Audit VALUES(6,'olga','1 rows');
INSERT INTO Audit VALUES(7,'olga','6 rows');
INSERT INTO Audit VALUES(8,'olga','3 rows');
INSERT INTO Audit VALUES(9,'olga','4 rows');
INSERT INTO Audit VALUES(10,'olga','14 rows');
INSERT INTO Audit VALUES(11,'olga','12 rows');
CREATE TABLE IF NOT EXISTS "_GlazeToPiece" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_GlazeToPiece_A_fkey" FOREIGN KEY ("A") REFERENCES "Glaze" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_GlazeToPiece_B_fkey" FOREIGN KEY ("B") REFERENCES "Piece" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _GlazeToPiece VALUES(1,1);
INSERT INTO _GlazeToPiece VALUES(1,2);
INSERT INTO _GlazeToPiece VALUES(1,5);
INSERT INTO _GlazeToPiece VALUES(1,6);
INSERT INTO _GlazeToPiece VALUES(2,7);
INSERT INTO _GlazeToPiece VALUES(2,2);
INSERT INTO _GlazeToPiece VALUES(5,1);
INSERT INTO _GlazeToPiece VALUES(5,2);
INSERT INTO _GlazeToPiece VALUES(5,6);
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('Studio',2);
INSERT INTO sqlite_sequence VALUES('Glaze',6);
INSERT INTO sqlite_sequence VALUES('Shop',2);
INSERT INTO sqlite_sequence VALUES('Kiln',2);
INSERT INTO sqlite_sequence VALUES('Piece',8);
INSERT INTO sqlite_sequence VALUES('Note',4);
INSERT INTO sqlite_sequence VALUES('JoineryAccount',1);
INSERT INTO sqlite_sequence VALUES('Audit',11);
INSERT INTO sqlite_sequence VALUES('JoineryChange',11);
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON "JoineryAccount"("name");
CREATE INDEX "JoinerySignIn_accountId_idx" ON "JoinerySignIn"("accountId");
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON "JoineryChange"("undoes");
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON "JoineryChange"("submission");
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON "JoineryEntry"("model", "key", "changeId");
CREATE UNIQUE INDEX "Piece_code_key" ON "Piece"("code");
CREATE UNIQUE INDEX "Glaze_name_key" ON "Glaze"("name");
CREATE UNIQUE INDEX "_GlazeToPiece_AB_unique" ON "_GlazeToPiece"("A", "B");
CREATE INDEX "_GlazeToPiece_B_index" ON "_GlazeToPiece"("B");
COMMIT;
