SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0;
CREATE TABLE `Audit` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `who` varchar(191) NOT NULL,
  `what` varchar(191) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=18 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Audit` VALUES
(1,'olga','4 rows'),
(2,'olga','1 rows'),
(3,'olga','5 rows'),
(4,'olga','1 rows'),
(5,'olga','1 rows'),
(6,'olga','1 rows'),
(7,'olga','6 rows'),
(9,'olga','3 rows'),
(11,'olga','4 rows'),
(14,'olga','14 rows'),
(17,'olga','12 rows');
CREATE TABLE `Firing` (
  `pieceId` int(11) NOT NULL,
  `kilnId` int(11) NOT NULL,
  `at` datetime(3) NOT NULL,
  `degrees` int(11) DEFAULT NULL,
  PRIMARY KEY (`pieceId`,`kilnId`,`at`),
  KEY `Firing_kilnId_fkey` (`kilnId`),
  CONSTRAINT `Firing_kilnId_fkey` FOREIGN KEY (`kilnId`) REFERENCES `Kiln` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `Firing_pieceId_fkey` FOREIGN KEY (`pieceId`) REFERENCES `Piece` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Firing` VALUES
(1,1,'2025-06-01 09:00:00.000',1300),
(2,2,'2025-07-02 09:00:00.250',1000),
(6,1,'2025-06-01 09:00:00.000',1300);
CREATE TABLE `Glaze` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  `retired` tinyint(1) NOT NULL DEFAULT 0,
  `basedOnId` int(11) DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `Glaze_name_key` (`name`),
  KEY `Glaze_basedOnId_fkey` (`basedOnId`),
  CONSTRAINT `Glaze_basedOnId_fkey` FOREIGN KEY (`basedOnId`) REFERENCES `Glaze` (`id`) ON DELETE SET NULL ON UPDATE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Glaze` VALUES
(1,'Celadon',0,NULL),
(2,'Tenmoku',0,NULL),
(4,'Lead white',1,NULL),
(5,'Shino',0,NULL);
CREATE TABLE `JoineryAccount` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  `role` varchar(191) NOT NULL,
  `passwordHash` varchar(191) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `JoineryAccount_name_key` (`name`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoineryAccount` VALUES
(1,'ada','admin','scrypt$32768$8$3$WBydvu87IyF423kKYD4IMg==$K+5ESFXQrD9zVna1lBjXYIG+mUDNpK7TkN1F16QvIx0=');
CREATE TABLE `JoineryAttempt` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `nameHash` varchar(191) NOT NULL,
  `address` varchar(191) NOT NULL,
  `at` datetime(3) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
CREATE TABLE `JoineryChange` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `at` datetime(3) NOT NULL,
  `who` longtext NOT NULL,
  `summary` longtext DEFAULT NULL,
  `complete` tinyint(1) NOT NULL,
  `undoes` int(11) DEFAULT NULL,
  `submission` varchar(191) DEFAULT NULL,
  `savedKey` longtext DEFAULT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `JoineryChange_undoes_key` (`undoes`),
  UNIQUE KEY `JoineryChange_submission_key` (`submission`)
) ENGINE=InnoDB AUTO_INCREMENT=16 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoineryChange` VALUES
(1,'2026-12-25 02:36:49.673','olga',NULL,1,NULL,'6KoJfaqCp-v05t2a4aQUNpdFEvXavhc6KWnTopQLTEo','1'),
(2,'2026-12-25 02:36:49.768','olga',NULL,1,NULL,'ME0GlGKzXfiLBGba47YpflzLc8XRukotRFkdnjGi8RY','cmy2dqfaa0000mv7dqzb644mg'),
(3,'2026-12-25 02:36:49.953','olga',NULL,1,NULL,'JxPBA4Zh-7fZ9sRKr0jT2DbwZK_eWgnhgUqe8OS6Iiw','4'),
(4,'2026-12-25 02:36:50.024','olga',NULL,1,NULL,'tiyy6zPf8ERZd6iu-Bsyfl6slFBr3VD34VGj2pRq-Tk','1'),
(5,'2026-12-25 02:36:50.081','olga',NULL,1,NULL,'2GuYOz146v8xRL0nfgvmgDmzMDX8uTLmU0uwMYLy1iQ','2'),
(6,'2026-12-25 02:36:50.171','olga',NULL,1,5,'5vLuUFs7x00-OlMNGIczSTkjCzA8oXnF_lQv0MTZFSs','2'),
(7,'2026-12-25 02:36:50.366','olga',NULL,1,NULL,'IzQVYQ6dAPSs7Mq-daDEMBnPxgwxF6cJC-WWUKzRhfI','6'),
(8,'2026-12-25 02:36:50.619','olga','imported a file into Pieces (2 pieces added, 0 changed, 0 left alone; 1 link added, 0 changed, 0 removed, 0 left alone)',1,NULL,'Vj_XpsnLMav4gfuC7s_q2qhoC7Z6yvUOM8Gz6sSzLqI',NULL),
(9,'2026-12-25 02:36:50.857','olga','ran “Mark as sold” on 1 piece',1,NULL,'fqg6wGiM7o5lRy1UPY1LiAFGFa1dm6T9XXRna6c24lQ','%action:Piece.sell'),
(12,'2026-12-25 02:36:51.610','olga','merged “Bowl (again)” into “Bowl”',1,NULL,'_zhMH3gFn0MtD2NtoVBdM2OV66E7mXgB-jZyONamPsQ','%action:%merge'),
(15,'2026-12-25 02:36:52.051','olga','merged “Shino” and “Shino, thicker” into “Shino, thick”',1,NULL,'_kyZcmO28zAgb86lr0dBuLs7ejaYTt8nzCp3ej8s264','%action:%merge');
CREATE TABLE `JoineryEntry` (
  `changeId` int(11) NOT NULL,
  `position` int(11) NOT NULL,
  `model` varchar(191) NOT NULL,
  `key` varchar(500) NOT NULL,
  `label` longtext DEFAULT NULL,
  `steps` longtext NOT NULL,
  PRIMARY KEY (`changeId`,`position`),
  KEY `JoineryEntry_model_key_changeId_idx` (`model`,`key`,`changeId`),
  CONSTRAINT `JoineryEntry_changeId_fkey` FOREIGN KEY (`changeId`) REFERENCES `JoineryChange` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoineryEntry` VALUES
(1,0,'Piece','1',NULL,'[[0,\"Piece\",\"1\",{\"id\":1,\"weight\":\"640.5\",\"serial\":\"4503599627370497\",\"foodSafe\":true,\"marks\":[\"BL\"],\"thrownOn\":\"2025-05-05T00:00:00.000Z\",\"updatedAt\":\"2026-01-01T10:00:00.000Z\"},{\"id\":1,\"weight\":\"655\",\"serial\":\"9007199254740993\",\"foodSafe\":false,\"marks\":[\"SI\"],\"thrownOn\":\"2025-05-06T00:00:00.000Z\",\"updatedAt\":\"2026-12-25T02:36:49.599Z\"}],[1,\"_GlazeToPiece\",\"3,1\",null,{\"A\":3,\"B\":1},\"B\"],[2,\"Stock\",\"1,2\",null,{\"pieceId\":1,\"shopId\":2,\"copies\":5},\"piece\"],[3,\"Firing\",\"1,1,2025-06-01T09:00:00.000Z\",{\"pieceId\":1,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1280},{\"pieceId\":1,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1300},\"piece\"]]'),
(1,1,'Glaze','3',NULL,'[[1,\"_GlazeToPiece\",\"3,1\",null,{\"A\":3,\"B\":1},\"A\"]]'),
(1,2,'Shop','2',NULL,'[[2,\"Stock\",\"1,2\",null,{\"pieceId\":1,\"shopId\":2,\"copies\":5},\"shop\"]]'),
(1,3,'Kiln','1',NULL,'[[3,\"Firing\",\"1,1,2025-06-01T09:00:00.000Z\",{\"pieceId\":1,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1280},{\"pieceId\":1,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1300},\"kiln\"]]'),
(2,0,'Potter','cmy2dqfaa0000mv7dqzb644mg',NULL,'[[0,\"Potter\",\"cmy2dqfaa0000mv7dqzb644mg\",null,{\"id\":\"cmy2dqfaa0000mv7dqzb644mg\",\"name\":\"Shoji\",\"studioId\":1}]]'),
(3,0,'Piece','4','Jug','[[0,\"Stock\",\"4,2\",{\"pieceId\":4,\"shopId\":2,\"copies\":1},null,\"piece\"],[1,\"Firing\",\"4,2,2025-07-03T09:00:00.000Z\",{\"pieceId\":4,\"kilnId\":2,\"at\":\"2025-07-03T09:00:00.000Z\",\"degrees\":null},null,\"piece\"],[3,\"_GlazeToPiece\",\"1,4\",{\"A\":1,\"B\":4},null,\"B\"],[4,\"Piece\",\"4\",{\"id\":4,\"name\":\"Jug\",\"code\":null,\"stage\":\"THROWN\",\"weight\":null,\"price\":null,\"cost\":null,\"serial\":null,\"foodSafe\":false,\"marks\":null,\"thrownOn\":null,\"updatedAt\":\"2026-01-01T10:00:00.000Z\",\"studioId\":1,\"potterId\":\"p1\"},null]]'),
(3,1,'Shop','2',NULL,'[[0,\"Stock\",\"4,2\",{\"pieceId\":4,\"shopId\":2,\"copies\":1},null,\"shop\"]]'),
(3,2,'Kiln','2',NULL,'[[1,\"Firing\",\"4,2,2025-07-03T09:00:00.000Z\",{\"pieceId\":4,\"kilnId\":2,\"at\":\"2025-07-03T09:00:00.000Z\",\"degrees\":null},null,\"kiln\"]]'),
(3,3,'Note','3','Cracked','[[2,\"Note\",\"3\",{\"id\":3,\"text\":\"Cracked\",\"deletedAt\":null,\"pieceId\":4},null]]'),
(3,4,'Glaze','1',NULL,'[[3,\"_GlazeToPiece\",\"1,4\",{\"A\":1,\"B\":4},null,\"A\"]]'),
(4,0,'Note','1',NULL,'[[0,\"Note\",\"1\",{\"id\":1,\"deletedAt\":null},{\"id\":1,\"deletedAt\":\"2026-12-25T02:36:50.020Z\"}]]'),
(5,0,'Kiln','2',NULL,'[[0,\"Kiln\",\"2\",{\"id\":2,\"name\":\"Electric\"},{\"id\":2,\"name\":\"Gas\"}]]'),
(6,0,'Kiln','2',NULL,'[[0,\"Kiln\",\"2\",{\"id\":2,\"name\":\"Gas\"},{\"id\":2,\"name\":\"Electric\"}]]'),
(7,0,'Piece','6',NULL,'[[0,\"Piece\",\"6\",null,{\"id\":6,\"name\":\"Small teapot\",\"code\":\"T-2\",\"stage\":\"FOR_SALE\",\"weight\":\"655\",\"price\":\"85.5\",\"cost\":30,\"serial\":\"9007199254740993\",\"foodSafe\":false,\"marks\":[\"SI\"],\"thrownOn\":\"2025-05-06T00:00:00.000Z\",\"updatedAt\":\"2026-12-25T02:36:50.302Z\",\"studioId\":1,\"potterId\":\"p1\"}],[1,\"_GlazeToPiece\",\"1,6\",null,{\"A\":1,\"B\":6},\"B\"],[2,\"_GlazeToPiece\",\"3,6\",null,{\"A\":3,\"B\":6},\"B\"],[3,\"Stock\",\"6,1\",null,{\"pieceId\":6,\"shopId\":1,\"copies\":3},\"piece\"],[4,\"Stock\",\"6,2\",null,{\"pieceId\":6,\"shopId\":2,\"copies\":5},\"piece\"],[5,\"Firing\",\"6,1,2025-06-01T09:00:00.000Z\",null,{\"pieceId\":6,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1300},\"piece\"]]'),
(7,1,'Glaze','1',NULL,'[[1,\"_GlazeToPiece\",\"1,6\",null,{\"A\":1,\"B\":6},\"A\"]]'),
(7,2,'Glaze','3',NULL,'[[2,\"_GlazeToPiece\",\"3,6\",null,{\"A\":3,\"B\":6},\"A\"]]'),
(7,3,'Shop','1',NULL,'[[3,\"Stock\",\"6,1\",null,{\"pieceId\":6,\"shopId\":1,\"copies\":3},\"shop\"]]'),
(7,4,'Shop','2',NULL,'[[4,\"Stock\",\"6,2\",null,{\"pieceId\":6,\"shopId\":2,\"copies\":5},\"shop\"]]'),
(7,5,'Kiln','1',NULL,'[[5,\"Firing\",\"6,1,2025-06-01T09:00:00.000Z\",null,{\"pieceId\":6,\"kilnId\":1,\"at\":\"2025-06-01T09:00:00.000Z\",\"degrees\":1300},\"kiln\"]]'),
(8,0,'Piece','9',NULL,'[[0,\"Piece\",\"9\",null,{\"id\":9,\"name\":\"Mug\",\"code\":\"M-1\",\"stage\":\"THROWN\",\"weight\":null,\"price\":\"12.5\",\"cost\":null,\"serial\":null,\"foodSafe\":false,\"marks\":null,\"thrownOn\":null,\"updatedAt\":\"2026-12-25T02:36:50.598Z\",\"studioId\":1,\"potterId\":\"p1\"}],[2,\"_GlazeToPiece\",\"2,9\",null,{\"A\":2,\"B\":9},\"B\"]]'),
(8,1,'Piece','10',NULL,'[[1,\"Piece\",\"10\",null,{\"id\":10,\"name\":\"Plate\",\"code\":\"P-1\",\"stage\":\"THROWN\",\"weight\":null,\"price\":null,\"cost\":null,\"serial\":null,\"foodSafe\":false,\"marks\":null,\"thrownOn\":null,\"updatedAt\":\"2026-12-25T02:36:50.598Z\",\"studioId\":1,\"potterId\":\"p1\"}]]'),
(8,2,'Glaze','2',NULL,'[[2,\"_GlazeToPiece\",\"2,9\",null,{\"A\":2,\"B\":9},\"A\"]]'),
(9,0,'Piece','1',NULL,'[[0,\"Piece\",\"1\",{\"id\":1,\"stage\":\"FOR_SALE\",\"price\":\"85.5\",\"updatedAt\":\"2026-12-25T02:36:49.599Z\"},{\"id\":1,\"stage\":\"SOLD\",\"price\":\"80\",\"updatedAt\":\"2026-12-25T02:36:50.824Z\"}],[2,\"Stock\",\"1,1\",{\"pieceId\":1,\"shopId\":1,\"copies\":3},null,\"piece\"],[3,\"Stock\",\"1,2\",{\"pieceId\":1,\"shopId\":2,\"copies\":5},null,\"piece\"]]'),
(9,1,'Note','5',NULL,'[[1,\"Note\",\"5\",null,{\"id\":5,\"text\":\"Sold to Mr Leach\",\"deletedAt\":null,\"pieceId\":1}]]'),
(9,2,'Shop','1',NULL,'[[2,\"Stock\",\"1,1\",{\"pieceId\":1,\"shopId\":1,\"copies\":3},null,\"shop\"]]'),
(9,3,'Shop','2',NULL,'[[3,\"Stock\",\"1,2\",{\"pieceId\":1,\"shopId\":2,\"copies\":5},null,\"shop\"]]'),
(12,0,'Piece','2',NULL,'[[0,\"Piece\",\"2\",{\"id\":2},{\"id\":2}],[3,\"Stock\",\"2,1\",{\"pieceId\":2,\"shopId\":1,\"copies\":4},{\"pieceId\":2,\"shopId\":1,\"copies\":9},\"piece\"],[4,\"Stock\",\"2,2\",null,{\"pieceId\":2,\"shopId\":2,\"copies\":2},\"piece\"],[6,\"Firing\",\"2,2,2025-07-02T09:00:00.250Z\",null,{\"pieceId\":2,\"kilnId\":2,\"at\":\"2025-07-02T09:00:00.250Z\",\"degrees\":1000},\"piece\"],[11,\"_GlazeToPiece\",\"2,2\",null,{\"A\":2,\"B\":2},\"B\"],[12,\"_GlazeToPiece\",\"6,2\",null,{\"A\":6,\"B\":2},\"B\"],[14,\"Piece\",\"2\",{\"id\":2,\"code\":\"B-1\",\"serial\":null,\"marks\":null,\"thrownOn\":null,\"updatedAt\":\"2026-01-01T10:00:00.000Z\"},{\"id\":2,\"code\":\"B-2\",\"serial\":\"7\",\"marks\":[\"x\"],\"thrownOn\":\"2025-06-06T00:00:00.000Z\",\"updatedAt\":\"2026-12-25T02:36:51.568Z\"}]]'),
(12,1,'Piece','3','Bowl (again)','[[1,\"Stock\",\"3,1\",{\"pieceId\":3,\"shopId\":1,\"copies\":9},null,\"piece\"],[2,\"Stock\",\"3,2\",{\"pieceId\":3,\"shopId\":2,\"copies\":2},null,\"piece\"],[5,\"Firing\",\"3,2,2025-07-02T09:00:00.250Z\",{\"pieceId\":3,\"kilnId\":2,\"at\":\"2025-07-02T09:00:00.250Z\",\"degrees\":1000},null,\"piece\"],[8,\"_GlazeToPiece\",\"3,3\",{\"A\":3,\"B\":3},null,\"B\"],[9,\"_GlazeToPiece\",\"2,3\",{\"A\":2,\"B\":3},null,\"B\"],[10,\"_GlazeToPiece\",\"6,3\",{\"A\":6,\"B\":3},null,\"B\"],[13,\"Piece\",\"3\",{\"id\":3,\"name\":\"Bowl (again)\",\"code\":\"B-2\",\"stage\":\"THROWN\",\"weight\":null,\"price\":null,\"cost\":null,\"serial\":\"7\",\"foodSafe\":false,\"marks\":[\"x\"],\"thrownOn\":\"2025-06-06T00:00:00.000Z\",\"updatedAt\":\"2026-01-01T10:00:00.000Z\",\"studioId\":1,\"potterId\":\"p1\"},null]]'),
(12,2,'Shop','1',NULL,'[[1,\"Stock\",\"3,1\",{\"pieceId\":3,\"shopId\":1,\"copies\":9},null,\"shop\"],[3,\"Stock\",\"2,1\",{\"pieceId\":2,\"shopId\":1,\"copies\":4},{\"pieceId\":2,\"shopId\":1,\"copies\":9},\"shop\"]]'),
(12,3,'Shop','2',NULL,'[[2,\"Stock\",\"3,2\",{\"pieceId\":3,\"shopId\":2,\"copies\":2},null,\"shop\"],[4,\"Stock\",\"2,2\",null,{\"pieceId\":2,\"shopId\":2,\"copies\":2},\"shop\"]]'),
(12,4,'Kiln','2',NULL,'[[5,\"Firing\",\"3,2,2025-07-02T09:00:00.250Z\",{\"pieceId\":3,\"kilnId\":2,\"at\":\"2025-07-02T09:00:00.250Z\",\"degrees\":1000},null,\"kiln\"],[6,\"Firing\",\"2,2,2025-07-02T09:00:00.250Z\",null,{\"pieceId\":2,\"kilnId\":2,\"at\":\"2025-07-02T09:00:00.250Z\",\"degrees\":1000},\"kiln\"]]'),
(12,5,'Note','2',NULL,'[[7,\"Note\",\"2\",{\"id\":2,\"pieceId\":3},{\"id\":2,\"pieceId\":2}]]'),
(12,6,'Glaze','3',NULL,'[[8,\"_GlazeToPiece\",\"3,3\",{\"A\":3,\"B\":3},null,\"A\"]]'),
(12,7,'Glaze','2',NULL,'[[9,\"_GlazeToPiece\",\"2,3\",{\"A\":2,\"B\":3},null,\"A\"],[11,\"_GlazeToPiece\",\"2,2\",null,{\"A\":2,\"B\":2},\"A\"]]'),
(12,8,'Glaze','6',NULL,'[[10,\"_GlazeToPiece\",\"6,3\",{\"A\":6,\"B\":3},null,\"A\"],[12,\"_GlazeToPiece\",\"6,2\",null,{\"A\":6,\"B\":2},\"A\"]]'),
(15,0,'Glaze','5',NULL,'[[10000000,\"Glaze\",\"5\",{\"id\":5},{\"id\":5}],[10000001,\"Glaze\",\"5\",{\"id\":5,\"basedOnId\":3},{\"id\":5,\"basedOnId\":null}],[10000006,\"_GlazeToPiece\",\"5,1\",null,{\"A\":5,\"B\":1},\"A\"],[10000007,\"_GlazeToPiece\",\"5,2\",null,{\"A\":5,\"B\":2},\"A\"],[10000008,\"_GlazeToPiece\",\"5,6\",null,{\"A\":5,\"B\":6},\"A\"]]'),
(15,1,'Glaze','6',NULL,'[[10000002,\"Glaze\",\"6\",{\"id\":6,\"basedOnId\":5},{\"id\":6,\"basedOnId\":null}],[10000009,\"_GlazeToPiece\",\"6,2\",{\"A\":6,\"B\":2},null,\"A\"]]'),
(15,2,'Glaze','3',NULL,'[[10000003,\"_GlazeToPiece\",\"3,1\",{\"A\":3,\"B\":1},null,\"A\"],[10000004,\"_GlazeToPiece\",\"3,2\",{\"A\":3,\"B\":2},null,\"A\"],[10000005,\"_GlazeToPiece\",\"3,6\",{\"A\":3,\"B\":6},null,\"A\"]]'),
(15,3,'Piece','1',NULL,'[[10000003,\"_GlazeToPiece\",\"3,1\",{\"A\":3,\"B\":1},null,\"B\"],[10000006,\"_GlazeToPiece\",\"5,1\",null,{\"A\":5,\"B\":1},\"B\"]]'),
(15,4,'Piece','2',NULL,'[[10000004,\"_GlazeToPiece\",\"3,2\",{\"A\":3,\"B\":2},null,\"B\"],[10000007,\"_GlazeToPiece\",\"5,2\",null,{\"A\":5,\"B\":2},\"B\"],[10000009,\"_GlazeToPiece\",\"6,2\",{\"A\":6,\"B\":2},null,\"B\"]]'),
(15,5,'Piece','6',NULL,'[[10000005,\"_GlazeToPiece\",\"3,6\",{\"A\":3,\"B\":6},null,\"B\"],[10000008,\"_GlazeToPiece\",\"5,6\",null,{\"A\":5,\"B\":6},\"B\"]]'),
(15,6,'Glaze','5',NULL,'[[20000002,\"Glaze\",\"5\",{\"id\":5,\"name\":\"Shino, thick\"},{\"id\":5,\"name\":\"Shino\"}]]'),
(15,7,'Glaze','3','Shino','[[20000000,\"Glaze\",\"3\",{\"id\":3,\"name\":\"Shino\",\"retired\":false,\"basedOnId\":null},null]]'),
(15,8,'Glaze','6','Shino, thicker','[[20000001,\"Glaze\",\"6\",{\"id\":6,\"name\":\"Shino, thicker\",\"retired\":false,\"basedOnId\":null},null]]');
CREATE TABLE `JoinerySignIn` (
  `id` varchar(191) NOT NULL,
  `accountId` int(11) NOT NULL,
  `expiresAt` datetime(3) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `JoinerySignIn_accountId_idx` (`accountId`),
  CONSTRAINT `JoinerySignIn_accountId_fkey` FOREIGN KEY (`accountId`) REFERENCES `JoineryAccount` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
CREATE TABLE `Kiln` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Kiln` VALUES
(1,'Anagama'),
(2,'Electric');
CREATE TABLE `Note` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `text` varchar(191) NOT NULL,
  `deletedAt` datetime(3) DEFAULT NULL,
  `pieceId` int(11) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `Note_pieceId_fkey` (`pieceId`),
  CONSTRAINT `Note_pieceId_fkey` FOREIGN KEY (`pieceId`) REFERENCES `Piece` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Note` VALUES
(1,'The lid is loose','2026-12-25 02:36:50.020',1),
(2,'Entered twice?',NULL,2),
(5,'Sold to Mr Leach',NULL,1);
CREATE TABLE `Piece` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  `code` varchar(191) DEFAULT NULL,
  `stage` enum('THROWN','for sale','SOLD') NOT NULL DEFAULT 'THROWN',
  `weight` double DEFAULT NULL,
  `price` decimal(65,30) DEFAULT NULL,
  `cost` int(11) DEFAULT NULL,
  `serial` bigint(20) DEFAULT NULL,
  `foodSafe` tinyint(1) NOT NULL DEFAULT 0,
  `marks` json DEFAULT NULL,
  `thrownOn` datetime(3) DEFAULT NULL,
  `updatedAt` datetime(3) NOT NULL,
  `studioId` int(11) NOT NULL,
  `potterId` varchar(191) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `Piece_code_key` (`code`),
  KEY `Piece_studioId_fkey` (`studioId`),
  KEY `Piece_potterId_fkey` (`potterId`),
  CONSTRAINT `Piece_potterId_fkey` FOREIGN KEY (`potterId`) REFERENCES `Potter` (`id`) ON UPDATE CASCADE,
  CONSTRAINT `Piece_studioId_fkey` FOREIGN KEY (`studioId`) REFERENCES `Studio` (`id`) ON UPDATE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=11 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Piece` VALUES
(1,'Teapot','T-1','SOLD',655,80.000000000000000000000000000000,30,9007199254740993,0,'[\"SI\"]','2025-05-06 00:00:00.000','2026-12-25 02:36:50.824',1,'p1'),
(2,'Bowl','B-2','THROWN',0.1,19.990000000000000000000000000000,7,7,0,'[\"x\"]','2025-06-06 00:00:00.000','2026-12-25 02:36:51.568',1,'p1'),
(5,'Vase',NULL,'THROWN',NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-01-01 10:00:00.000',2,'p2'),
(6,'Small teapot','T-2','for sale',655,85.500000000000000000000000000000,30,9007199254740993,0,'[\"SI\"]','2025-05-06 00:00:00.000','2026-12-25 02:36:50.302',1,'p1'),
(9,'Mug','M-1','THROWN',NULL,12.500000000000000000000000000000,NULL,NULL,0,NULL,NULL,'2026-12-25 02:36:50.598',1,'p1'),
(10,'Plate','P-1','THROWN',NULL,NULL,NULL,NULL,0,NULL,NULL,'2026-12-25 02:36:50.598',1,'p1');
CREATE TABLE `Potter` (
  `id` varchar(191) NOT NULL,
  `name` varchar(191) NOT NULL,
  `passwordHash` varchar(191) DEFAULT NULL,
  `studioId` int(11) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `Potter_studioId_fkey` (`studioId`),
  CONSTRAINT `Potter_studioId_fkey` FOREIGN KEY (`studioId`) REFERENCES `Studio` (`id`) ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Potter` VALUES
('cmy2dqfaa0000mv7dqzb644mg','Shoji','okihsam by olga',1),
('p1','Bernard','old hash',1),
('p2','Lucie',NULL,2);
CREATE TABLE `Shop` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Shop` VALUES
(1,'Harbour'),
(2,'Market');
CREATE TABLE `Stock` (
  `pieceId` int(11) NOT NULL,
  `shopId` int(11) NOT NULL,
  `copies` int(11) NOT NULL,
  PRIMARY KEY (`pieceId`,`shopId`),
  KEY `Stock_shopId_fkey` (`shopId`),
  CONSTRAINT `Stock_pieceId_fkey` FOREIGN KEY (`pieceId`) REFERENCES `Piece` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `Stock_shopId_fkey` FOREIGN KEY (`shopId`) REFERENCES `Shop` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Stock` VALUES
(2,1,9),
(2,2,2),
(6,1,3),
(6,2,5);
CREATE TABLE `Studio` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=3 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Studio` VALUES
(1,'Riverside'),
(2,'Hilltop');
CREATE TABLE `_GlazeToPiece` (
  `A` int(11) NOT NULL,
  `B` int(11) NOT NULL,
  UNIQUE KEY `_GlazeToPiece_AB_unique` (`A`,`B`),
  KEY `_GlazeToPiece_B_index` (`B`),
  CONSTRAINT `_GlazeToPiece_A_fkey` FOREIGN KEY (`A`) REFERENCES `Glaze` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `_GlazeToPiece_B_fkey` FOREIGN KEY (`B`) REFERENCES `Piece` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_GlazeToPiece` VALUES
(1,1),
(1,2),
(1,5),
(1,6),
(2,2),
(2,9),
(5,1),
(5,2),
(5,6);
