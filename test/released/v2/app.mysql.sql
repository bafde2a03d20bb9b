SET sql_mode = 'NO_AUTO_VALUE_ON_ZERO', foreign_key_checks = 0;
CREATE TABLE `Category` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Category` VALUES
(2,'Kitchen');
CREATE TABLE `City` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `City` VALUES
(1,'Amsterdam'),
(2,'Brussels'),
(4,'Paris');
CREATE TABLE `CityDistance` (
  `cityAId` int(11) NOT NULL,
  `cityBId` int(11) NOT NULL,
  `distance` double NOT NULL,
  PRIMARY KEY (`cityAId`,`cityBId`),
  KEY `CityDistance_cityBId_idx` (`cityBId`),
  CONSTRAINT `CityDistance_cityAId_fkey` FOREIGN KEY (`cityAId`) REFERENCES `City` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `CityDistance_cityBId_fkey` FOREIGN KEY (`cityBId`) REFERENCES `City` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `CityDistance` VALUES
(1,2,210),
(2,4,312);
CREATE TABLE `Comment` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `message` varchar(2000) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Comment` VALUES
(1,'The garden opens on Saturday.'),
(2,'Who has the key to the hall?'),
(3,'Thanks for a lovely picnic!');
CREATE TABLE `Course` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `title` varchar(200) NOT NULL,
  `credits` int(11) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Course` VALUES
(1,'Calculus',4),
(2,'Chemistry',3),
(3,'Microeconomics',3),
(4,'World literature',2),
(5,'Calculus II',4);
CREATE TABLE `Employer` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `fullName` varchar(200) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `Employer_fullName_idx` (`fullName`)
) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Employer` VALUES
(1,'Alder Street Clinic'),
(2,'Brightwell Logistics'),
(3,'Copperline Software'),
(4,'Harbour & Hearth Hotels'),
(5,'Tern Energy');
CREATE TABLE `Enrollment` (
  `studentId` int(11) NOT NULL,
  `courseId` int(11) NOT NULL,
  `enrollmentDate` datetime(3) NOT NULL,
  `grade` decimal(65,30) DEFAULT NULL,
  PRIMARY KEY (`studentId`,`courseId`),
  KEY `Enrollment_courseId_idx` (`courseId`),
  CONSTRAINT `Enrollment_courseId_fkey` FOREIGN KEY (`courseId`) REFERENCES `Course` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `Enrollment_studentId_fkey` FOREIGN KEY (`studentId`) REFERENCES `Student` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Enrollment` VALUES
(1,1,'2025-10-06 00:00:00.000',2.350000000000000000000000000000),
(1,4,'2026-01-12 00:00:00.000',NULL),
(1,5,'2025-10-06 00:00:00.000',2.350000000000000000000000000000),
(2,1,'2025-09-01 00:00:00.000',3.300000000000000000000000000000),
(2,2,'2025-09-03 00:00:00.000',4.000000000000000000000000000000),
(2,5,'2025-09-01 00:00:00.000',3.300000000000000000000000000000),
(3,3,'2026-01-12 00:00:00.000',NULL),
(4,2,'2025-09-02 00:00:00.000',2.850000000000000000000000000000);
CREATE TABLE `Instructor` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=4 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Instructor` VALUES
(1,'Helen Achterberg'),
(2,'Tomás Quiroga'),
(3,'Yusuf Demir');
CREATE TABLE `Job` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `title` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Job` VALUES
(1,'Electrician'),
(2,'Inspector'),
(3,'Network engineer'),
(4,'Site lead');
CREATE TABLE `JobPost` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `title` varchar(200) NOT NULL,
  `employerId` int(11) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `JobPost_title_idx` (`title`),
  KEY `JobPost_employerId_idx` (`employerId`),
  CONSTRAINT `JobPost_employerId_fkey` FOREIGN KEY (`employerId`) REFERENCES `Employer` (`id`) ON UPDATE CASCADE
) ENGINE=InnoDB AUTO_INCREMENT=11 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JobPost` VALUES
(1,'Backend developer (Köln)',3),
(2,'Engineering manager',3),
(3,'Support engineer',3),
(4,'Practice nurse',1),
(5,'Medical receptionist',1),
(6,'Delivery driver',2),
(7,'Warehouse supervisor',2),
(8,'Night porter',4),
(9,'Pastry chef',4),
(10,'Wind turbine technician',5);
CREATE TABLE `JobTag` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `tag` varchar(50) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `JobTag_tag_key` (`tag`),
  KEY `JobTag_tag_idx` (`tag`)
) ENGINE=InnoDB AUTO_INCREMENT=17 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JobTag` VALUES
(1,'Apprenticeship'),
(2,'Customer service'),
(3,'Driving licence'),
(4,'Full time'),
(5,'Healthcare'),
(6,'Leadership'),
(7,'Night shifts'),
(8,'Part time'),
(9,'PostgreSQL'),
(10,'Remote'),
(16,'Seasonal'),
(11,'Travel'),
(12,'TypeScript'),
(15,'Weekends');
CREATE TABLE `JoineryAccount` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(191) NOT NULL,
  `role` varchar(191) NOT NULL,
  `passwordHash` varchar(191) NOT NULL,
  PRIMARY KEY (`id`),
  UNIQUE KEY `JoineryAccount_name_key` (`name`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoineryAccount` VALUES
(1,'ada','admin','scrypt$32768$8$3$MMuNWrpWipmvGRtkL6jrlA==$xA3738eeXRwZomL2I6nkdyLvV8ohpAPcFfjCnfNqhMM=');
CREATE TABLE `JoineryAttempt` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `nameHash` varchar(191) NOT NULL,
  `address` varchar(191) NOT NULL,
  `at` datetime(3) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=2 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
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
) ENGINE=InnoDB AUTO_INCREMENT=14 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoineryChange` VALUES
(1,'2026-12-25 02:36:43.064','ada',NULL,1,NULL,'niZUwIE42LBlesRrTXQFP6z1_sk1HcFkdfAr4XbFGp0','1'),
(2,'2026-12-25 02:36:43.162','ada',NULL,1,NULL,'UBN5YazxF_C9h2MR1ee9jpdcsNuGA8CJIheHOJDADxo','6'),
(3,'2026-12-25 02:36:43.324','ada',NULL,1,NULL,'fF3qumb7-jwcMP0QHBSBe1_8rYI6KwwTpTyp6wJWWZk','1'),
(4,'2026-12-25 02:36:43.385','ada',NULL,1,NULL,'FauWzFbzZXa_hVgwRMWHJQ6IJudUYerqJnS5BqIC8f0','3'),
(5,'2026-12-25 02:36:43.471','ada',NULL,1,NULL,'b5nb2UK0PkzlemjQgQa-KqZtYKUCXmLRbrMKCtoDxp8','2'),
(6,'2026-12-25 02:36:43.560','ada',NULL,1,5,'XKhthtUA5C5eUuJCAKozcR7k5CiIuDlsuw3R2l-nucY','2'),
(7,'2026-12-25 02:36:43.691','ada',NULL,1,NULL,'vFtBJOLN2I3SvUfOy2PVmvAD3VfwRO4-J5J2VJ1b3lg','5'),
(8,'2026-12-25 02:36:43.892','ada','imported a file into Job tags (2 job tags added, 0 changed, 0 left alone)',1,NULL,'vXWcl63nCbaDdtY6gM9uXRlTSShWPDqlsPLrlBkVOXU',NULL),
(9,'2026-12-25 02:36:44.152','ada','added 2 links between job posts and tags',1,NULL,'HH-TYpz8id6FBPmjqHs7k-PulAinInnbGOEGlAJ2_UM',NULL),
(11,'2026-12-25 02:36:44.376','ada','merged “Ben Carver” into “Aiko Mori”',1,NULL,'OVBtXP4yA8-PoGx-ec65nYEeaNh0u8-jXnTHvUdvdRc','%action:%merge'),
(13,'2026-12-25 02:36:44.561','ada','merged “Gifts” and “Outdoors” into “Kitchen”',1,NULL,'OSHhuNcPlSZfWKzJxhZpLpINW8qhjdxFFHnLT_AHkVA','%action:%merge');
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
(1,0,'JobPost','1',NULL,'[[0,\"JobPost\",\"1\",{\"id\":1,\"title\":\"Backend developer\"},{\"id\":1,\"title\":\"Backend developer (Köln)\"}],[1,\"_JobPostToJobTag\",\"1,4\",{\"A\":1,\"B\":4},null,\"A\"],[2,\"_JobPostToJobTag\",\"1,9\",{\"A\":1,\"B\":9},null,\"A\"],[3,\"_JobPostToJobTag\",\"1,12\",{\"A\":1,\"B\":12},null,\"A\"],[4,\"_JobPostToJobTag\",\"1,11\",null,{\"A\":1,\"B\":11},\"A\"]]'),
(1,1,'JobTag','4',NULL,'[[1,\"_JobPostToJobTag\",\"1,4\",{\"A\":1,\"B\":4},null,\"B\"]]'),
(1,2,'JobTag','9',NULL,'[[2,\"_JobPostToJobTag\",\"1,9\",{\"A\":1,\"B\":9},null,\"B\"]]'),
(1,3,'JobTag','12',NULL,'[[3,\"_JobPostToJobTag\",\"1,12\",{\"A\":1,\"B\":12},null,\"B\"]]'),
(1,4,'JobTag','11',NULL,'[[4,\"_JobPostToJobTag\",\"1,11\",null,{\"A\":1,\"B\":11},\"B\"]]'),
(2,0,'Tech','6',NULL,'[[0,\"Tech\",\"6\",null,{\"id\":6,\"techName\":\"Ines O’Neill\"}],[1,\"TechsLocations\",\"6,4\",null,{\"techId\":6,\"locationId\":4,\"jobId\":2,\"ext\":\"4711\"},\"tech\"]]'),
(2,1,'Location','4',NULL,'[[1,\"TechsLocations\",\"6,4\",null,{\"techId\":6,\"locationId\":4,\"jobId\":2,\"ext\":\"4711\"},\"location\"]]'),
(3,0,'Student','1',NULL,'[[0,\"Enrollment\",\"1,1\",{\"studentId\":1,\"courseId\":1,\"enrollmentDate\":\"2025-09-01T00:00:00.000Z\",\"grade\":\"3.7\"},{\"studentId\":1,\"courseId\":1,\"enrollmentDate\":\"2025-10-06T00:00:00.000Z\",\"grade\":\"2.35\"},\"student\"]]'),
(3,1,'Course','1',NULL,'[[0,\"Enrollment\",\"1,1\",{\"studentId\":1,\"courseId\":1,\"enrollmentDate\":\"2025-09-01T00:00:00.000Z\",\"grade\":\"3.7\"},{\"studentId\":1,\"courseId\":1,\"enrollmentDate\":\"2025-10-06T00:00:00.000Z\",\"grade\":\"2.35\"},\"course\"]]'),
(4,0,'City','3','Cologne','[[0,\"CityDistance\",\"1,3\",{\"cityAId\":1,\"cityBId\":3,\"distance\":\"260\"},null,\"cityB\"],[1,\"CityDistance\",\"3,2\",{\"cityAId\":3,\"cityBId\":2,\"distance\":\"212\"},null,\"cityA\"],[2,\"City\",\"3\",{\"id\":3,\"name\":\"Cologne\"},null]]'),
(4,1,'City','1',NULL,'[[0,\"CityDistance\",\"1,3\",{\"cityAId\":1,\"cityBId\":3,\"distance\":\"260\"},null,\"cityA\"]]'),
(4,2,'City','2',NULL,'[[1,\"CityDistance\",\"3,2\",{\"cityAId\":3,\"cityBId\":2,\"distance\":\"212\"},null,\"cityB\"]]'),
(5,0,'Course','2',NULL,'[[0,\"Course\",\"2\",{\"id\":2,\"credits\":3},{\"id\":2,\"credits\":5}]]'),
(6,0,'Course','2',NULL,'[[0,\"Course\",\"2\",{\"id\":2,\"credits\":5},{\"id\":2,\"credits\":3}]]'),
(7,0,'Course','5',NULL,'[[0,\"Course\",\"5\",null,{\"id\":5,\"title\":\"Calculus II\",\"credits\":4}],[1,\"_CourseToInstructor\",\"5,1\",null,{\"A\":5,\"B\":1},\"A\"],[2,\"_CourseToInstructor\",\"5,3\",null,{\"A\":5,\"B\":3},\"A\"],[3,\"Enrollment\",\"1,5\",null,{\"studentId\":1,\"courseId\":5,\"enrollmentDate\":\"2025-10-06T00:00:00.000Z\",\"grade\":\"2.35\"},\"course\"],[4,\"Enrollment\",\"2,5\",null,{\"studentId\":2,\"courseId\":5,\"enrollmentDate\":\"2025-09-01T00:00:00.000Z\",\"grade\":\"3.3\"},\"course\"]]'),
(7,1,'Instructor','1',NULL,'[[1,\"_CourseToInstructor\",\"5,1\",null,{\"A\":5,\"B\":1},\"B\"]]'),
(7,2,'Instructor','3',NULL,'[[2,\"_CourseToInstructor\",\"5,3\",null,{\"A\":5,\"B\":3},\"B\"]]'),
(7,3,'Student','1',NULL,'[[3,\"Enrollment\",\"1,5\",null,{\"studentId\":1,\"courseId\":5,\"enrollmentDate\":\"2025-10-06T00:00:00.000Z\",\"grade\":\"2.35\"},\"student\"]]'),
(7,4,'Student','2',NULL,'[[4,\"Enrollment\",\"2,5\",null,{\"studentId\":2,\"courseId\":5,\"enrollmentDate\":\"2025-09-01T00:00:00.000Z\",\"grade\":\"3.3\"},\"student\"]]'),
(8,0,'JobTag','15',NULL,'[[0,\"JobTag\",\"15\",null,{\"id\":15,\"tag\":\"Weekends\"}]]'),
(8,1,'JobTag','16',NULL,'[[1,\"JobTag\",\"16\",null,{\"id\":16,\"tag\":\"Seasonal\"}]]'),
(9,0,'JobPost','4',NULL,'[[0,\"_JobPostToJobTag\",\"4,15\",null,{\"A\":4,\"B\":15},\"A\"]]'),
(9,1,'JobPost','5',NULL,'[[1,\"_JobPostToJobTag\",\"5,15\",null,{\"A\":5,\"B\":15},\"A\"]]'),
(9,2,'JobTag','15',NULL,'[[0,\"_JobPostToJobTag\",\"4,15\",null,{\"A\":4,\"B\":15},\"B\"],[1,\"_JobPostToJobTag\",\"5,15\",null,{\"A\":5,\"B\":15},\"B\"]]'),
(11,0,'Member','1',NULL,'[[0,\"Member\",\"1\",{\"id\":1},{\"id\":1}],[2,\"_Friends\",\"2,1\",{\"A\":2,\"B\":1},null,\"B\"],[3,\"_Friends\",\"1,2\",{\"A\":1,\"B\":2},null,\"A\"]]'),
(11,1,'Member','2','Ben Carver','[[1,\"MemberComment\",\"2,1\",{\"memberId\":2,\"commentId\":1,\"something\":40,\"somethingElse\":\"Co-signed\"},null,\"member\"],[2,\"_Friends\",\"2,1\",{\"A\":2,\"B\":1},null,\"A\"],[3,\"_Friends\",\"1,2\",{\"A\":1,\"B\":2},null,\"B\"],[4,\"Member\",\"2\",{\"id\":2,\"firstName\":\"Ben\",\"lastName\":\"Carver\"},null]]'),
(11,2,'Comment','1',NULL,'[[1,\"MemberComment\",\"2,1\",{\"memberId\":2,\"commentId\":1,\"something\":40,\"somethingElse\":\"Co-signed\"},null,\"comment\"]]'),
(13,0,'Category','2',NULL,'[[0,\"Category\",\"2\",{\"id\":2},{\"id\":2}],[6,\"ProductCategoryXref\",\"4,2\",null,{\"productId\":4,\"categoryId\":2,\"sortOrder\":4},\"category\"],[7,\"ProductCategoryXref\",\"1,2\",null,{\"productId\":1,\"categoryId\":2,\"sortOrder\":5},\"category\"]]'),
(13,1,'Category','1','Gifts','[[1,\"ProductCategoryXref\",\"5,1\",{\"productId\":5,\"categoryId\":1,\"sortOrder\":1},null,\"category\"],[2,\"ProductCategoryXref\",\"3,1\",{\"productId\":3,\"categoryId\":1,\"sortOrder\":2},null,\"category\"],[9,\"Category\",\"1\",{\"id\":1,\"name\":\"Gifts\"},null]]'),
(13,2,'Category','3','Outdoors','[[3,\"ProductCategoryXref\",\"2,3\",{\"productId\":2,\"categoryId\":3,\"sortOrder\":4},null,\"category\"],[4,\"ProductCategoryXref\",\"4,3\",{\"productId\":4,\"categoryId\":3,\"sortOrder\":1},null,\"category\"],[5,\"ProductCategoryXref\",\"1,3\",{\"productId\":1,\"categoryId\":3,\"sortOrder\":2},null,\"category\"],[8,\"ProductCategoryXref\",\"5,3\",{\"productId\":5,\"categoryId\":3,\"sortOrder\":3},null,\"category\"],[10,\"Category\",\"3\",{\"id\":3,\"name\":\"Outdoors\"},null]]'),
(13,3,'Product','5',NULL,'[[1,\"ProductCategoryXref\",\"5,1\",{\"productId\":5,\"categoryId\":1,\"sortOrder\":1},null,\"product\"],[8,\"ProductCategoryXref\",\"5,3\",{\"productId\":5,\"categoryId\":3,\"sortOrder\":3},null,\"product\"]]'),
(13,4,'Product','3',NULL,'[[2,\"ProductCategoryXref\",\"3,1\",{\"productId\":3,\"categoryId\":1,\"sortOrder\":2},null,\"product\"]]'),
(13,5,'Product','2',NULL,'[[3,\"ProductCategoryXref\",\"2,3\",{\"productId\":2,\"categoryId\":3,\"sortOrder\":4},null,\"product\"]]'),
(13,6,'Product','4',NULL,'[[4,\"ProductCategoryXref\",\"4,3\",{\"productId\":4,\"categoryId\":3,\"sortOrder\":1},null,\"product\"],[6,\"ProductCategoryXref\",\"4,2\",null,{\"productId\":4,\"categoryId\":2,\"sortOrder\":4},\"product\"]]'),
(13,7,'Product','1',NULL,'[[5,\"ProductCategoryXref\",\"1,3\",{\"productId\":1,\"categoryId\":3,\"sortOrder\":2},null,\"product\"],[7,\"ProductCategoryXref\",\"1,2\",null,{\"productId\":1,\"categoryId\":2,\"sortOrder\":5},\"product\"]]');
CREATE TABLE `JoinerySignIn` (
  `id` varchar(191) NOT NULL,
  `accountId` int(11) NOT NULL,
  `expiresAt` datetime(3) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `JoinerySignIn_accountId_idx` (`accountId`),
  CONSTRAINT `JoinerySignIn_accountId_fkey` FOREIGN KEY (`accountId`) REFERENCES `JoineryAccount` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `JoinerySignIn` VALUES
('jPb8LUt7YmIZU20kSXqWR83LALvESn0wRKFhkKwOuxk',1,'2026-12-25 14:36:42.963');
CREATE TABLE `Location` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(100) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `Location_name_idx` (`name`)
) ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Location` VALUES
(1,'Airport hangar'),
(2,'City hospital'),
(3,'Harbour terminal'),
(4,'Head office'),
(5,'North depot'),
(6,'Water works');
CREATE TABLE `Member` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `firstName` varchar(100) NOT NULL,
  `lastName` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Member` VALUES
(1,'Aiko','Mori'),
(3,'Lucía','Ortega'),
(4,'Noor','Haddad');
CREATE TABLE `MemberComment` (
  `memberId` int(11) NOT NULL,
  `commentId` int(11) NOT NULL,
  `something` int(11) NOT NULL,
  `somethingElse` varchar(200) DEFAULT NULL,
  PRIMARY KEY (`memberId`,`commentId`),
  KEY `MemberComment_commentId_idx` (`commentId`),
  CONSTRAINT `MemberComment_commentId_fkey` FOREIGN KEY (`commentId`) REFERENCES `Comment` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `MemberComment_memberId_fkey` FOREIGN KEY (`memberId`) REFERENCES `Member` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `MemberComment` VALUES
(1,1,99,'Author'),
(1,3,12,NULL),
(4,2,99,'Author');
CREATE TABLE `Product` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(200) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=6 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Product` VALUES
(1,'Camping stove'),
(2,'Cast-iron pan'),
(3,'Chef’s knife'),
(4,'Head torch'),
(5,'Vacuum flask');
CREATE TABLE `ProductCategoryXref` (
  `productId` int(11) NOT NULL,
  `categoryId` int(11) NOT NULL,
  `sortOrder` int(11) NOT NULL,
  PRIMARY KEY (`productId`,`categoryId`),
  KEY `ProductCategoryXref_categoryId_sortOrder_idx` (`categoryId`,`sortOrder`),
  CONSTRAINT `ProductCategoryXref_categoryId_fkey` FOREIGN KEY (`categoryId`) REFERENCES `Category` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `ProductCategoryXref_productId_fkey` FOREIGN KEY (`productId`) REFERENCES `Product` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `ProductCategoryXref` VALUES
(3,2,1),
(2,2,2),
(5,2,3),
(4,2,4),
(1,2,5);
CREATE TABLE `Recipe` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(200) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=8 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Recipe` VALUES
(1,'Béchamel'),
(2,'Fresh pasta'),
(3,'Lasagne'),
(4,'Macaroni cheese'),
(5,'Ragù'),
(6,'Roux'),
(7,'Tomato sauce');
CREATE TABLE `Student` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `name` varchar(100) NOT NULL,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB AUTO_INCREMENT=5 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Student` VALUES
(1,'Chloé Martin'),
(2,'Dev Patel'),
(3,'Ingrid Solberg'),
(4,'Kwame Boateng');
CREATE TABLE `Tech` (
  `id` int(11) NOT NULL AUTO_INCREMENT,
  `techName` varchar(100) NOT NULL,
  PRIMARY KEY (`id`),
  KEY `Tech_techName_idx` (`techName`)
) ENGINE=InnoDB AUTO_INCREMENT=7 DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `Tech` VALUES
(1,'Amara Okafor'),
(6,'Ines O’Neill'),
(2,'Jonas Lindqvist'),
(3,'Mei Tanaka'),
(4,'Rafael Duarte'),
(5,'Sofia Marchetti');
CREATE TABLE `TechsLocations` (
  `techId` int(11) NOT NULL,
  `locationId` int(11) NOT NULL,
  `jobId` int(11) NOT NULL,
  `ext` varchar(10) DEFAULT NULL,
  PRIMARY KEY (`techId`,`locationId`),
  KEY `TechsLocations_locationId_idx` (`locationId`),
  KEY `TechsLocations_jobId_idx` (`jobId`),
  CONSTRAINT `TechsLocations_jobId_fkey` FOREIGN KEY (`jobId`) REFERENCES `Job` (`id`) ON UPDATE CASCADE,
  CONSTRAINT `TechsLocations_locationId_fkey` FOREIGN KEY (`locationId`) REFERENCES `Location` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `TechsLocations_techId_fkey` FOREIGN KEY (`techId`) REFERENCES `Tech` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `TechsLocations` VALUES
(1,2,4,'4120'),
(1,4,2,'0042'),
(1,6,1,NULL),
(2,1,1,'7731'),
(2,5,4,'2205'),
(3,2,3,'4188'),
(3,4,3,'0107'),
(4,3,2,'5560'),
(6,4,2,'4711');
CREATE TABLE `_CourseToInstructor` (
  `A` int(11) NOT NULL,
  `B` int(11) NOT NULL,
  UNIQUE KEY `_CourseToInstructor_AB_unique` (`A`,`B`),
  KEY `_CourseToInstructor_B_index` (`B`),
  CONSTRAINT `_CourseToInstructor_A_fkey` FOREIGN KEY (`A`) REFERENCES `Course` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `_CourseToInstructor_B_fkey` FOREIGN KEY (`B`) REFERENCES `Instructor` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_CourseToInstructor` VALUES
(1,1),
(1,3),
(2,2),
(3,1),
(4,3),
(5,1),
(5,3);
CREATE TABLE `_Friends` (
  `A` int(11) NOT NULL,
  `B` int(11) NOT NULL,
  UNIQUE KEY `_Friends_AB_unique` (`A`,`B`),
  KEY `_Friends_B_index` (`B`),
  CONSTRAINT `_Friends_A_fkey` FOREIGN KEY (`A`) REFERENCES `Member` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `_Friends_B_fkey` FOREIGN KEY (`B`) REFERENCES `Member` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_Friends` VALUES
(1,4),
(3,4),
(4,1),
(4,3);
CREATE TABLE `_JobPostToJobTag` (
  `A` int(11) NOT NULL,
  `B` int(11) NOT NULL,
  UNIQUE KEY `_JobPostToJobTag_AB_unique` (`A`,`B`),
  KEY `_JobPostToJobTag_B_index` (`B`),
  CONSTRAINT `_JobPostToJobTag_A_fkey` FOREIGN KEY (`A`) REFERENCES `JobPost` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `_JobPostToJobTag_B_fkey` FOREIGN KEY (`B`) REFERENCES `JobTag` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_JobPostToJobTag` VALUES
(1,10),
(1,11),
(2,4),
(2,6),
(2,10),
(3,2),
(3,8),
(3,10),
(4,5),
(4,8),
(4,15),
(5,2),
(5,4),
(5,5),
(5,15),
(6,3),
(6,4),
(6,7),
(7,6),
(7,7),
(8,2),
(8,7),
(8,8),
(10,1),
(10,3),
(10,11);
CREATE TABLE `_RecipeParts` (
  `A` int(11) NOT NULL,
  `B` int(11) NOT NULL,
  UNIQUE KEY `_RecipeParts_AB_unique` (`A`,`B`),
  KEY `_RecipeParts_B_index` (`B`),
  CONSTRAINT `_RecipeParts_A_fkey` FOREIGN KEY (`A`) REFERENCES `Recipe` (`id`) ON DELETE CASCADE ON UPDATE CASCADE,
  CONSTRAINT `_RecipeParts_B_fkey` FOREIGN KEY (`B`) REFERENCES `Recipe` (`id`) ON DELETE CASCADE ON UPDATE CASCADE
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_RecipeParts` VALUES
(1,6),
(3,1),
(3,2),
(3,5),
(4,1),
(5,7);
CREATE TABLE `_prisma_migrations` (
  `id` varchar(36) NOT NULL,
  `checksum` varchar(64) NOT NULL,
  `finished_at` datetime(3) DEFAULT NULL,
  `migration_name` varchar(255) NOT NULL,
  `logs` text DEFAULT NULL,
  `rolled_back_at` datetime(3) DEFAULT NULL,
  `started_at` datetime(3) NOT NULL DEFAULT current_timestamp(3),
  `applied_steps_count` int(10) unsigned NOT NULL DEFAULT 0,
  PRIMARY KEY (`id`)
) ENGINE=InnoDB DEFAULT CHARSET=utf8mb4 COLLATE=utf8mb4_unicode_ci;
INSERT INTO `_prisma_migrations` VALUES
('03d4f433-d351-42c3-9f62-b73a0f698c25','64e09206aa36b62b51aaf89175997a6c0e309f3157b40c03df500fae57ae49c8','2026-12-25 02:36:39.260','20261218224455_accounts_and_history',NULL,NULL,'2026-12-25 02:36:39.255',1),
('ee7a8f4e-9f30-4f92-bf62-c6860379424b','159aa2d08842f0ad60a6ca10250deeadf131e62382d40f2931e4b30a6ef9606b','2026-12-25 02:36:39.251','20261218212418_init',NULL,NULL,'2026-12-25 02:36:39.216',1);
