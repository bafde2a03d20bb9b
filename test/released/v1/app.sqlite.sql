PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id"                    TEXT PRIMARY KEY NOT NULL,
    "checksum"              TEXT NOT NULL,
    "finished_at"           DATETIME,
    "migration_name"        TEXT NOT NULL,
    "logs"                  TEXT,
    "rolled_back_at"        DATETIME,
    "started_at"            DATETIME NOT NULL DEFAULT current_timestamp,
    "applied_steps_count"   INTEGER UNSIGNED NOT NULL DEFAULT 0
);
INSERT INTO _prisma_migrations VALUES('65d7d9ee-6d7f-49b7-aff5-4fba6d0db795','bd51af726550574654a30c7963af6813828e8549306f2d3fe004d7decb031b26','2026-12-19T19:41:41.061+00:00','20261218212418_init',NULL,NULL,'2026-12-19T19:41:40.930+00:00',1);
INSERT INTO _prisma_migrations VALUES('758b737d-24ea-4713-a931-ae22b839f8b5','fddc66871da777d0288353aedbc49bd442066ac9dfd1c33031d7c546a39f8ce1','2026-12-19T19:41:41.081+00:00','20261218224455_accounts_and_history',NULL,NULL,'2026-12-19T19:41:41.063+00:00',1);
CREATE TABLE IF NOT EXISTS "Product" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Product VALUES(1,'Camping stove');
INSERT INTO Product VALUES(2,'Cast-iron pan');
INSERT INTO Product VALUES(3,'Chef’s knife');
INSERT INTO Product VALUES(4,'Head torch');
INSERT INTO Product VALUES(5,'Vacuum flask');
CREATE TABLE IF NOT EXISTS "Category" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Category VALUES(2,'Kitchen');
INSERT INTO Category VALUES(3,'Outdoors');
CREATE TABLE IF NOT EXISTS "ProductCategoryXref" (
    "productId" INTEGER NOT NULL,
    "categoryId" INTEGER NOT NULL,
    "sortOrder" INTEGER NOT NULL,

    PRIMARY KEY ("productId", "categoryId"),
    CONSTRAINT "ProductCategoryXref_productId_fkey" FOREIGN KEY ("productId") REFERENCES "Product" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "ProductCategoryXref_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES "Category" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO ProductCategoryXref VALUES(3,2,1);
INSERT INTO ProductCategoryXref VALUES(2,2,2);
INSERT INTO ProductCategoryXref VALUES(5,2,3);
INSERT INTO ProductCategoryXref VALUES(4,3,1);
INSERT INTO ProductCategoryXref VALUES(1,3,2);
INSERT INTO ProductCategoryXref VALUES(5,3,3);
INSERT INTO ProductCategoryXref VALUES(2,3,4);
CREATE TABLE IF NOT EXISTS "Member" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "firstName" TEXT NOT NULL,
    "lastName" TEXT NOT NULL
);
INSERT INTO Member VALUES(2,'Ben','Carver');
INSERT INTO Member VALUES(3,'Lucía','Ortega');
INSERT INTO Member VALUES(4,'Noor','Haddad');
CREATE TABLE IF NOT EXISTS "Comment" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "message" TEXT NOT NULL
);
INSERT INTO Comment VALUES(1,'The garden opens on Saturday.');
INSERT INTO Comment VALUES(2,'Who has the key to the hall?');
INSERT INTO Comment VALUES(3,'Thanks for a lovely picnic!');
CREATE TABLE IF NOT EXISTS "MemberComment" (
    "memberId" INTEGER NOT NULL,
    "commentId" INTEGER NOT NULL,
    "something" INTEGER NOT NULL,
    "somethingElse" TEXT,

    PRIMARY KEY ("memberId", "commentId"),
    CONSTRAINT "MemberComment_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "MemberComment_commentId_fkey" FOREIGN KEY ("commentId") REFERENCES "Comment" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO MemberComment VALUES(2,1,40,'Co-signed');
INSERT INTO MemberComment VALUES(4,2,99,'Author');
CREATE TABLE IF NOT EXISTS "Tech" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "techName" TEXT NOT NULL
);
INSERT INTO Tech VALUES(1,'Amara Okafor');
INSERT INTO Tech VALUES(2,'Jonas Lindqvist');
INSERT INTO Tech VALUES(3,'Mei Tanaka');
INSERT INTO Tech VALUES(4,'Rafael Duarte');
INSERT INTO Tech VALUES(5,'Sofia Marchetti');
CREATE TABLE IF NOT EXISTS "Location" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Location VALUES(1,'Airport hangar');
INSERT INTO Location VALUES(2,'City hospital');
INSERT INTO Location VALUES(3,'Harbour terminal');
INSERT INTO Location VALUES(4,'Head office');
INSERT INTO Location VALUES(5,'North depot');
INSERT INTO Location VALUES(6,'Water works');
CREATE TABLE IF NOT EXISTS "Job" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "title" TEXT NOT NULL
);
INSERT INTO Job VALUES(1,'Electrician');
INSERT INTO Job VALUES(2,'Inspector');
INSERT INTO Job VALUES(3,'Network engineer');
INSERT INTO Job VALUES(4,'Site lead');
CREATE TABLE IF NOT EXISTS "TechsLocations" (
    "techId" INTEGER NOT NULL,
    "locationId" INTEGER NOT NULL,
    "jobId" INTEGER NOT NULL,
    "ext" TEXT,

    PRIMARY KEY ("techId", "locationId"),
    CONSTRAINT "TechsLocations_techId_fkey" FOREIGN KEY ("techId") REFERENCES "Tech" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "TechsLocations_locationId_fkey" FOREIGN KEY ("locationId") REFERENCES "Location" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "TechsLocations_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES "Job" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO TechsLocations VALUES(1,2,4,'4120');
INSERT INTO TechsLocations VALUES(1,4,2,'0042');
INSERT INTO TechsLocations VALUES(1,6,1,NULL);
INSERT INTO TechsLocations VALUES(2,1,1,'7731');
INSERT INTO TechsLocations VALUES(2,5,4,'2205');
INSERT INTO TechsLocations VALUES(3,2,3,'4188');
INSERT INTO TechsLocations VALUES(3,4,3,'0107');
INSERT INTO TechsLocations VALUES(4,3,2,'5560');
CREATE TABLE IF NOT EXISTS "JobPost" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "title" TEXT NOT NULL,
    "employerId" INTEGER NOT NULL,
    CONSTRAINT "JobPost_employerId_fkey" FOREIGN KEY ("employerId") REFERENCES "Employer" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO JobPost VALUES(1,'Night porter',3);
INSERT INTO JobPost VALUES(2,'Engineering manager',3);
INSERT INTO JobPost VALUES(3,'Support engineer',3);
INSERT INTO JobPost VALUES(4,'Practice nurse',1);
INSERT INTO JobPost VALUES(5,'Medical receptionist',1);
INSERT INTO JobPost VALUES(6,'Delivery driver',2);
INSERT INTO JobPost VALUES(7,'Warehouse supervisor',2);
INSERT INTO JobPost VALUES(8,'Night porter',4);
INSERT INTO JobPost VALUES(9,'Pastry chef',4);
INSERT INTO JobPost VALUES(10,'Wind turbine technician',5);
CREATE TABLE IF NOT EXISTS "JobTag" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "tag" TEXT NOT NULL
);
INSERT INTO JobTag VALUES(1,'Apprenticeship');
INSERT INTO JobTag VALUES(2,'Customer service');
INSERT INTO JobTag VALUES(3,'Driving licence');
INSERT INTO JobTag VALUES(4,'Full time');
INSERT INTO JobTag VALUES(5,'Healthcare');
INSERT INTO JobTag VALUES(6,'Leadership');
INSERT INTO JobTag VALUES(7,'Night shifts');
INSERT INTO JobTag VALUES(8,'Part time');
INSERT INTO JobTag VALUES(9,'PostgreSQL');
INSERT INTO JobTag VALUES(10,'Remote');
INSERT INTO JobTag VALUES(11,'Travel');
INSERT INTO JobTag VALUES(12,'TypeScript');
INSERT INTO JobTag VALUES(13,'Ünïcode, “quoted”');
CREATE TABLE IF NOT EXISTS "Employer" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "fullName" TEXT NOT NULL
);
INSERT INTO Employer VALUES(1,'Alder Street Clinic');
INSERT INTO Employer VALUES(2,'Brightwell Logistics');
INSERT INTO Employer VALUES(3,'Copperline Software');
INSERT INTO Employer VALUES(4,'Harbour & Hearth Hotels');
INSERT INTO Employer VALUES(5,'Tern Energy');
CREATE TABLE IF NOT EXISTS "Recipe" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Recipe VALUES(1,'Béchamel');
INSERT INTO Recipe VALUES(2,'Fresh pasta');
INSERT INTO Recipe VALUES(3,'Lasagne');
INSERT INTO Recipe VALUES(4,'Macaroni cheese');
INSERT INTO Recipe VALUES(5,'Ragù');
INSERT INTO Recipe VALUES(6,'Roux');
INSERT INTO Recipe VALUES(7,'Tomato sauce');
CREATE TABLE IF NOT EXISTS "City" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO City VALUES(2,'Brussels');
INSERT INTO City VALUES(3,'Cologne');
INSERT INTO City VALUES(4,'Paris');
CREATE TABLE IF NOT EXISTS "CityDistance" (
    "cityAId" INTEGER NOT NULL,
    "cityBId" INTEGER NOT NULL,
    "distance" REAL NOT NULL,

    PRIMARY KEY ("cityAId", "cityBId"),
    CONSTRAINT "CityDistance_cityAId_fkey" FOREIGN KEY ("cityAId") REFERENCES "City" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CityDistance_cityBId_fkey" FOREIGN KEY ("cityBId") REFERENCES "City" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO CityDistance VALUES(2,4,312.0);
INSERT INTO CityDistance VALUES(3,2,212.0);
CREATE TABLE IF NOT EXISTS "Student" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Student VALUES(1,'Chloé Martin');
INSERT INTO Student VALUES(3,'Ingrid Solberg');
INSERT INTO Student VALUES(4,'Kwame Boateng');
CREATE TABLE IF NOT EXISTS "Course" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "title" TEXT NOT NULL,
    "credits" INTEGER NOT NULL
);
INSERT INTO Course VALUES(1,'Calculus',4);
INSERT INTO Course VALUES(2,'Chemistry',3);
INSERT INTO Course VALUES(3,'Microeconomics',3);
INSERT INTO Course VALUES(4,'World literature',2);
CREATE TABLE IF NOT EXISTS "Instructor" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Instructor VALUES(1,'Helen Achterberg');
INSERT INTO Instructor VALUES(2,'Tomás Quiroga');
INSERT INTO Instructor VALUES(3,'Yusuf Demir');
CREATE TABLE IF NOT EXISTS "Enrollment" (
    "studentId" INTEGER NOT NULL,
    "courseId" INTEGER NOT NULL,
    "enrollmentDate" DATETIME NOT NULL,
    "grade" DECIMAL,

    PRIMARY KEY ("studentId", "courseId"),
    CONSTRAINT "Enrollment_studentId_fkey" FOREIGN KEY ("studentId") REFERENCES "Student" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "Enrollment_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES "Course" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO Enrollment VALUES(1,1,'2026-02-01T00:00:00.000+00:00',2.75);
INSERT INTO Enrollment VALUES(1,4,'2026-01-12T00:00:00.000+00:00',NULL);
INSERT INTO Enrollment VALUES(3,3,'2026-01-12T00:00:00.000+00:00',NULL);
INSERT INTO Enrollment VALUES(4,2,'2025-09-02T00:00:00.000+00:00',2.8500000000000000888);
CREATE TABLE IF NOT EXISTS "_Friends" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_Friends_A_fkey" FOREIGN KEY ("A") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_Friends_B_fkey" FOREIGN KEY ("B") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _Friends VALUES(4,3);
INSERT INTO _Friends VALUES(3,4);
CREATE TABLE IF NOT EXISTS "_JobPostToJobTag" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_JobPostToJobTag_A_fkey" FOREIGN KEY ("A") REFERENCES "JobPost" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_JobPostToJobTag_B_fkey" FOREIGN KEY ("B") REFERENCES "JobTag" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _JobPostToJobTag VALUES(2,4);
INSERT INTO _JobPostToJobTag VALUES(2,6);
INSERT INTO _JobPostToJobTag VALUES(2,10);
INSERT INTO _JobPostToJobTag VALUES(3,2);
INSERT INTO _JobPostToJobTag VALUES(3,8);
INSERT INTO _JobPostToJobTag VALUES(3,10);
INSERT INTO _JobPostToJobTag VALUES(4,5);
INSERT INTO _JobPostToJobTag VALUES(4,8);
INSERT INTO _JobPostToJobTag VALUES(5,2);
INSERT INTO _JobPostToJobTag VALUES(5,4);
INSERT INTO _JobPostToJobTag VALUES(5,5);
INSERT INTO _JobPostToJobTag VALUES(6,3);
INSERT INTO _JobPostToJobTag VALUES(6,4);
INSERT INTO _JobPostToJobTag VALUES(6,7);
INSERT INTO _JobPostToJobTag VALUES(7,6);
INSERT INTO _JobPostToJobTag VALUES(7,7);
INSERT INTO _JobPostToJobTag VALUES(8,2);
INSERT INTO _JobPostToJobTag VALUES(8,7);
INSERT INTO _JobPostToJobTag VALUES(8,8);
INSERT INTO _JobPostToJobTag VALUES(10,1);
INSERT INTO _JobPostToJobTag VALUES(10,3);
INSERT INTO _JobPostToJobTag VALUES(10,11);
INSERT INTO _JobPostToJobTag VALUES(1,1);
CREATE TABLE IF NOT EXISTS "_RecipeParts" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_RecipeParts_A_fkey" FOREIGN KEY ("A") REFERENCES "Recipe" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_RecipeParts_B_fkey" FOREIGN KEY ("B") REFERENCES "Recipe" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _RecipeParts VALUES(1,6);
INSERT INTO _RecipeParts VALUES(5,7);
INSERT INTO _RecipeParts VALUES(3,1);
INSERT INTO _RecipeParts VALUES(3,2);
INSERT INTO _RecipeParts VALUES(3,5);
INSERT INTO _RecipeParts VALUES(4,1);
CREATE TABLE IF NOT EXISTS "_CourseToInstructor" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_CourseToInstructor_A_fkey" FOREIGN KEY ("A") REFERENCES "Course" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_CourseToInstructor_B_fkey" FOREIGN KEY ("B") REFERENCES "Instructor" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _CourseToInstructor VALUES(1,1);
INSERT INTO _CourseToInstructor VALUES(3,1);
INSERT INTO _CourseToInstructor VALUES(2,2);
INSERT INTO _CourseToInstructor VALUES(1,3);
INSERT INTO _CourseToInstructor VALUES(4,3);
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
INSERT INTO JoinerySignIn VALUES('5xAlY_soXgZz0jEortOma9y4sllJMBWDYe8t6IpotCU',1,'2026-12-20T07:41:44.709+00:00');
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
INSERT INTO JoineryChange VALUES(1,'2026-12-19T19:41:44.832+00:00','ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(2,'2026-12-19T19:41:44.960+00:00','ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(3,'2026-12-19T19:41:45.014+00:00','ada',NULL,1,NULL,'JDiJc0ojJwYYXiHjDk5A8DNjx-D3s8ixGtvVjcXA14c','13');
INSERT INTO JoineryChange VALUES(4,'2026-12-19T19:41:45.078+00:00','ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(5,'2026-12-19T19:41:45.136+00:00','ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(6,'2026-12-19T19:41:45.188+00:00','ada',NULL,1,NULL,NULL,NULL);
INSERT INTO JoineryChange VALUES(7,'2026-12-19T19:41:45.250+00:00','ada',NULL,1,NULL,NULL,NULL);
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
INSERT INTO JoineryEntry VALUES(1,0,'JobPost','1',NULL,'[[0,"JobPost","1",{"id":1,"title":"Backend developer"},{"id":1,"title":"Night porter"}],[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"A"],[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"A"],[3,"_JobPostToJobTag","1,10",{"A":1,"B":10},null,"A"],[4,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"A"],[5,"_JobPostToJobTag","1,1",null,{"A":1,"B":1},"A"]]');
INSERT INTO JoineryEntry VALUES(1,1,'JobTag','4',NULL,'[[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,2,'JobTag','9',NULL,'[[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,3,'JobTag','10',NULL,'[[3,"_JobPostToJobTag","1,10",{"A":1,"B":10},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,4,'JobTag','12',NULL,'[[4,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,5,'JobTag','1',NULL,'[[5,"_JobPostToJobTag","1,1",null,{"A":1,"B":1},"B"]]');
INSERT INTO JoineryEntry VALUES(2,0,'Student','1',NULL,'[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2026-02-01T00:00:00.000Z","grade":"2.75"},"student"]]');
INSERT INTO JoineryEntry VALUES(2,1,'Course','1',NULL,'[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2026-02-01T00:00:00.000Z","grade":"2.75"},"course"]]');
INSERT INTO JoineryEntry VALUES(3,0,'JobTag','13',NULL,'[[0,"JobTag","13",null,{"id":13,"tag":"Ünïcode, “quoted”"}]]');
INSERT INTO JoineryEntry VALUES(4,0,'Student','2','Dev Patel','[[0,"Enrollment","2,1",{"studentId":2,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},null,"student"],[1,"Enrollment","2,2",{"studentId":2,"courseId":2,"enrollmentDate":"2025-09-03T00:00:00.000Z","grade":"4"},null,"student"],[2,"Student","2",{"id":2,"name":"Dev Patel"},null]]');
INSERT INTO JoineryEntry VALUES(4,1,'Course','1',NULL,'[[0,"Enrollment","2,1",{"studentId":2,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},null,"course"]]');
INSERT INTO JoineryEntry VALUES(4,2,'Course','2',NULL,'[[1,"Enrollment","2,2",{"studentId":2,"courseId":2,"enrollmentDate":"2025-09-03T00:00:00.000Z","grade":"4"},null,"course"]]');
INSERT INTO JoineryEntry VALUES(5,0,'Member','1','Aiko Mori','[[0,"MemberComment","1,1",{"memberId":1,"commentId":1,"something":99,"somethingElse":"Author"},null,"member"],[1,"MemberComment","1,3",{"memberId":1,"commentId":3,"something":12,"somethingElse":null},null,"member"],[2,"_Friends","1,2",{"A":1,"B":2},null,"A"],[3,"_Friends","1,4",{"A":1,"B":4},null,"A"],[4,"_Friends","2,1",{"A":2,"B":1},null,"B"],[5,"_Friends","4,1",{"A":4,"B":1},null,"B"],[6,"Member","1",{"id":1,"firstName":"Aiko","lastName":"Mori"},null]]');
INSERT INTO JoineryEntry VALUES(5,1,'Member','2',NULL,'[[2,"_Friends","1,2",{"A":1,"B":2},null,"B"],[4,"_Friends","2,1",{"A":2,"B":1},null,"A"]]');
INSERT INTO JoineryEntry VALUES(5,2,'Member','4',NULL,'[[3,"_Friends","1,4",{"A":1,"B":4},null,"B"],[5,"_Friends","4,1",{"A":4,"B":1},null,"A"]]');
INSERT INTO JoineryEntry VALUES(5,3,'Comment','1',NULL,'[[0,"MemberComment","1,1",{"memberId":1,"commentId":1,"something":99,"somethingElse":"Author"},null,"comment"]]');
INSERT INTO JoineryEntry VALUES(5,4,'Comment','3',NULL,'[[1,"MemberComment","1,3",{"memberId":1,"commentId":3,"something":12,"somethingElse":null},null,"comment"]]');
INSERT INTO JoineryEntry VALUES(6,0,'City','1','Amsterdam','[[0,"CityDistance","1,2",{"cityAId":1,"cityBId":2,"distance":"210"},null,"cityA"],[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityA"],[2,"City","1",{"id":1,"name":"Amsterdam"},null]]');
INSERT INTO JoineryEntry VALUES(6,1,'City','2',NULL,'[[0,"CityDistance","1,2",{"cityAId":1,"cityBId":2,"distance":"210"},null,"cityB"]]');
INSERT INTO JoineryEntry VALUES(6,2,'City','3',NULL,'[[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityB"]]');
INSERT INTO JoineryEntry VALUES(7,0,'Category','1','Gifts','[[0,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"category"],[1,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"category"],[2,"Category","1",{"id":1,"name":"Gifts"},null]]');
INSERT INTO JoineryEntry VALUES(7,1,'Product','5',NULL,'[[0,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"product"]]');
INSERT INTO JoineryEntry VALUES(7,2,'Product','3',NULL,'[[1,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"product"]]');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('Employer',5);
INSERT INTO sqlite_sequence VALUES('JobTag',13);
INSERT INTO sqlite_sequence VALUES('JobPost',10);
INSERT INTO sqlite_sequence VALUES('Job',4);
INSERT INTO sqlite_sequence VALUES('Location',6);
INSERT INTO sqlite_sequence VALUES('Tech',5);
INSERT INTO sqlite_sequence VALUES('Course',4);
INSERT INTO sqlite_sequence VALUES('Instructor',3);
INSERT INTO sqlite_sequence VALUES('Student',4);
INSERT INTO sqlite_sequence VALUES('Member',4);
INSERT INTO sqlite_sequence VALUES('Comment',3);
INSERT INTO sqlite_sequence VALUES('Product',5);
INSERT INTO sqlite_sequence VALUES('Category',3);
INSERT INTO sqlite_sequence VALUES('City',4);
INSERT INTO sqlite_sequence VALUES('Recipe',7);
INSERT INTO sqlite_sequence VALUES('JoineryAccount',1);
INSERT INTO sqlite_sequence VALUES('JoineryAttempt',1);
INSERT INTO sqlite_sequence VALUES('JoineryChange',7);
CREATE INDEX "ProductCategoryXref_categoryId_sortOrder_idx" ON "ProductCategoryXref"("categoryId", "sortOrder");
CREATE INDEX "MemberComment_commentId_idx" ON "MemberComment"("commentId");
CREATE INDEX "Tech_techName_idx" ON "Tech"("techName" COLLATE NOCASE);
CREATE INDEX "Location_name_idx" ON "Location"("name" COLLATE NOCASE);
CREATE INDEX "TechsLocations_locationId_idx" ON "TechsLocations"("locationId");
CREATE INDEX "TechsLocations_jobId_idx" ON "TechsLocations"("jobId");
CREATE INDEX "JobPost_title_idx" ON "JobPost"("title" COLLATE NOCASE);
CREATE INDEX "JobPost_employerId_idx" ON "JobPost"("employerId");
CREATE UNIQUE INDEX "JobTag_tag_key" ON "JobTag"("tag");
CREATE INDEX "JobTag_tag_idx" ON "JobTag"("tag" COLLATE NOCASE);
CREATE INDEX "Employer_fullName_idx" ON "Employer"("fullName" COLLATE NOCASE);
CREATE INDEX "CityDistance_cityBId_idx" ON "CityDistance"("cityBId");
CREATE INDEX "Enrollment_courseId_idx" ON "Enrollment"("courseId");
CREATE UNIQUE INDEX "_Friends_AB_unique" ON "_Friends"("A", "B");
CREATE INDEX "_Friends_B_index" ON "_Friends"("B");
CREATE UNIQUE INDEX "_JobPostToJobTag_AB_unique" ON "_JobPostToJobTag"("A", "B");
CREATE INDEX "_JobPostToJobTag_B_index" ON "_JobPostToJobTag"("B");
CREATE UNIQUE INDEX "_RecipeParts_AB_unique" ON "_RecipeParts"("A", "B");
CREATE INDEX "_RecipeParts_B_index" ON "_RecipeParts"("B");
CREATE UNIQUE INDEX "_CourseToInstructor_AB_unique" ON "_CourseToInstructor"("A", "B");
CREATE INDEX "_CourseToInstructor_B_index" ON "_CourseToInstructor"("B");
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON "JoineryAccount"("name");
CREATE INDEX "JoinerySignIn_accountId_idx" ON "JoinerySignIn"("accountId");
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON "JoineryChange"("undoes");
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON "JoineryChange"("submission");
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON "JoineryEntry"("model", "key", "changeId");
COMMIT;
