PRAGMA foreign_keys=OFF;
BEGIN TRANSACTION;
CREATE TABLE IF NOT EXISTS "_prisma_migrations" (
    "id" TEXT PRIMARY KEY NOT NULL, "checksum" TEXT NOT NULL, "finished_at" DATETIME, "migration_name" TEXT NOT NULL,
    "logs" TEXT, "rolled_back_at" DATETIME, "started_at" DATETIME NOT NULL DEFAULT current_timestamp,
    "applied_steps_count" INTEGER UNSIGNED NOT NULL DEFAULT 0);
INSERT INTO _prisma_migrations VALUES('dd419971-d069-4453-b4b4-1de7894ee207','bd51af726550574654a30c7963af6813828e8549306f2d3fe004d7decb031b26','2026-12-25T02:35:55.876+00:00','20261218212418_init',NULL,NULL,'2026-12-25T02:35:55.876+00:00',1);
INSERT INTO _prisma_migrations VALUES('9c2923a1-aa5f-4875-8661-f4fb877c880c','fddc66871da777d0288353aedbc49bd442066ac9dfd1c33031d7c546a39f8ce1','2026-12-25T02:35:55.878+00:00','20261218224455_accounts_and_history',NULL,NULL,'2026-12-25T02:35:55.878+00:00',1);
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
INSERT INTO ProductCategoryXref VALUES(4,2,4);
INSERT INTO ProductCategoryXref VALUES(1,2,5);
CREATE TABLE IF NOT EXISTS "Member" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "firstName" TEXT NOT NULL,
    "lastName" TEXT NOT NULL
);
INSERT INTO Member VALUES(1,'Aiko','Mori');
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
INSERT INTO MemberComment VALUES(1,1,99,'Author');
INSERT INTO MemberComment VALUES(1,3,12,NULL);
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
INSERT INTO Tech VALUES(6,'Ines O’Neill');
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
INSERT INTO TechsLocations VALUES(6,4,2,'4711');
CREATE TABLE IF NOT EXISTS "JobPost" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "title" TEXT NOT NULL,
    "employerId" INTEGER NOT NULL,
    CONSTRAINT "JobPost_employerId_fkey" FOREIGN KEY ("employerId") REFERENCES "Employer" ("id") ON DELETE RESTRICT ON UPDATE CASCADE
);
INSERT INTO JobPost VALUES(1,'Backend developer (Köln)',3);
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
INSERT INTO JobTag VALUES(13,'Weekends');
INSERT INTO JobTag VALUES(14,'Seasonal');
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
INSERT INTO City VALUES(1,'Amsterdam');
INSERT INTO City VALUES(2,'Brussels');
INSERT INTO City VALUES(4,'Paris');
CREATE TABLE IF NOT EXISTS "CityDistance" (
    "cityAId" INTEGER NOT NULL,
    "cityBId" INTEGER NOT NULL,
    "distance" REAL NOT NULL,

    PRIMARY KEY ("cityAId", "cityBId"),
    CONSTRAINT "CityDistance_cityAId_fkey" FOREIGN KEY ("cityAId") REFERENCES "City" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "CityDistance_cityBId_fkey" FOREIGN KEY ("cityBId") REFERENCES "City" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO CityDistance VALUES(1,2,210.0);
INSERT INTO CityDistance VALUES(2,4,312.0);
CREATE TABLE IF NOT EXISTS "Student" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL
);
INSERT INTO Student VALUES(1,'Chloé Martin');
INSERT INTO Student VALUES(2,'Dev Patel');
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
INSERT INTO Course VALUES(5,'Calculus II',4);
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
INSERT INTO Enrollment VALUES(1,1,'2025-10-06T00:00:00.000+00:00',2.3500000000000000888);
INSERT INTO Enrollment VALUES(1,4,'2026-01-12T00:00:00.000+00:00',NULL);
INSERT INTO Enrollment VALUES(2,1,'2025-09-01T00:00:00.000+00:00',3.2999999999999998223);
INSERT INTO Enrollment VALUES(2,2,'2025-09-03T00:00:00.000+00:00',4);
INSERT INTO Enrollment VALUES(3,3,'2026-01-12T00:00:00.000+00:00',NULL);
INSERT INTO Enrollment VALUES(4,2,'2025-09-02T00:00:00.000+00:00',2.8500000000000000888);
INSERT INTO Enrollment VALUES(1,5,'2025-10-06T00:00:00.000+00:00',2.3500000000000000888);
INSERT INTO Enrollment VALUES(2,5,'2025-09-01T00:00:00.000+00:00',3.2999999999999998223);
CREATE TABLE IF NOT EXISTS "_Friends" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_Friends_A_fkey" FOREIGN KEY ("A") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_Friends_B_fkey" FOREIGN KEY ("B") REFERENCES "Member" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _Friends VALUES(4,1);
INSERT INTO _Friends VALUES(1,4);
INSERT INTO _Friends VALUES(4,3);
INSERT INTO _Friends VALUES(3,4);
CREATE TABLE IF NOT EXISTS "_JobPostToJobTag" (
    "A" INTEGER NOT NULL,
    "B" INTEGER NOT NULL,
    CONSTRAINT "_JobPostToJobTag_A_fkey" FOREIGN KEY ("A") REFERENCES "JobPost" ("id") ON DELETE CASCADE ON UPDATE CASCADE,
    CONSTRAINT "_JobPostToJobTag_B_fkey" FOREIGN KEY ("B") REFERENCES "JobTag" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO _JobPostToJobTag VALUES(1,10);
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
INSERT INTO _JobPostToJobTag VALUES(1,11);
INSERT INTO _JobPostToJobTag VALUES(4,13);
INSERT INTO _JobPostToJobTag VALUES(5,13);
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
INSERT INTO _CourseToInstructor VALUES(5,1);
INSERT INTO _CourseToInstructor VALUES(5,3);
CREATE TABLE IF NOT EXISTS "JoineryAccount" (
    "id" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "name" TEXT NOT NULL,
    "role" TEXT NOT NULL,
    "passwordHash" TEXT NOT NULL
);
INSERT INTO JoineryAccount VALUES(1,'ada','admin','scrypt$32768$8$3$IB8taYMki4eafepD+mIIIg==$DvhuOZ+p3naqRBl/RvPXUHNJznI354TmNFrCkMlW0Fs=');
CREATE TABLE IF NOT EXISTS "JoinerySignIn" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "accountId" INTEGER NOT NULL,
    "expiresAt" DATETIME NOT NULL,
    CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES "JoineryAccount" ("id") ON DELETE CASCADE ON UPDATE CASCADE
);
INSERT INTO JoinerySignIn VALUES('4ePW09C1-V-MZlBWnZyWHw5_5SD-qsogdTvMZ_ZRtGQ',1,'2026-12-25T14:35:58.148+00:00');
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
INSERT INTO JoineryChange VALUES(1,'2026-12-25T02:35:58.237+00:00','ada',NULL,1,NULL,'eIgDeMyXaDoohbJHqC0usdu1ZSHmomxPt_kWS5JCVhc','1');
INSERT INTO JoineryChange VALUES(2,'2026-12-25T02:35:58.332+00:00','ada',NULL,1,NULL,'CuDhLnukughhoPd1_1dBiAr1NX1a7Y7VuAZPSB2d0Vo','6');
INSERT INTO JoineryChange VALUES(3,'2026-12-25T02:35:58.455+00:00','ada',NULL,1,NULL,'cApzgiHm5IPhXp4iUq2Nc60fqJ6OtQfI5Rjn8GWOFEg','1');
INSERT INTO JoineryChange VALUES(4,'2026-12-25T02:35:58.522+00:00','ada',NULL,1,NULL,'bVoDU7EeDSLqksSLWau-1aRZ5pIg-3phBqF3PD1sMi8','3');
INSERT INTO JoineryChange VALUES(5,'2026-12-25T02:35:58.594+00:00','ada',NULL,1,NULL,'RXVA2wZNdKgj4CsgkvZ7qXa4UN6OPiTSuBT1CVDZ4Qc','2');
INSERT INTO JoineryChange VALUES(6,'2026-12-25T02:35:58.658+00:00','ada',NULL,1,5,'HxcXBi2_7M7HWNuIgDtQlRotZFHvD_sFdT6KixmUIZo','2');
INSERT INTO JoineryChange VALUES(7,'2026-12-25T02:35:58.765+00:00','ada',NULL,1,NULL,'TXL5rqSI1D6Y-8LDXYDXYHXlDCUvQ5zwZSTInAaE9gI','5');
INSERT INTO JoineryChange VALUES(8,'2026-12-25T02:35:58.961+00:00','ada','imported a file into Job tags (2 job tags added, 0 changed, 0 left alone)',1,NULL,'tgylanaexc00kBbHVNpnDotJTL1HCyXPraC5I6chlOI',NULL);
INSERT INTO JoineryChange VALUES(9,'2026-12-25T02:35:59.223+00:00','ada','added 2 links between job posts and tags',1,NULL,'biqNIkIeHWgSCW5ziUfLOVA2Kc6xT-YtVuNdo9I6rac',NULL);
INSERT INTO JoineryChange VALUES(10,'2026-12-25T02:35:59.384+00:00','ada','merged “Ben Carver” into “Aiko Mori”',1,NULL,'bICP-ZK0iyILnyg8IW1NL2-TVtnfvDvvIyHJP71gqGY','%action:%merge');
INSERT INTO JoineryChange VALUES(11,'2026-12-25T02:35:59.502+00:00','ada','merged “Gifts” and “Outdoors” into “Kitchen”',1,NULL,'mi4Ecno8dSON41i2YR-Lp6d8yTbVKFl6IR7k_28rUO8','%action:%merge');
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
INSERT INTO JoineryEntry VALUES(1,0,'JobPost','1',NULL,'[[0,"JobPost","1",{"id":1,"title":"Backend developer"},{"id":1,"title":"Backend developer (Köln)"}],[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"A"],[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"A"],[3,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"A"],[4,"_JobPostToJobTag","1,11",null,{"A":1,"B":11},"A"]]');
INSERT INTO JoineryEntry VALUES(1,1,'JobTag','4',NULL,'[[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,2,'JobTag','9',NULL,'[[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,3,'JobTag','12',NULL,'[[3,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"B"]]');
INSERT INTO JoineryEntry VALUES(1,4,'JobTag','11',NULL,'[[4,"_JobPostToJobTag","1,11",null,{"A":1,"B":11},"B"]]');
INSERT INTO JoineryEntry VALUES(2,0,'Tech','6',NULL,'[[0,"Tech","6",null,{"id":6,"techName":"Ines O’Neill"}],[1,"TechsLocations","6,4",null,{"techId":6,"locationId":4,"jobId":2,"ext":"4711"},"tech"]]');
INSERT INTO JoineryEntry VALUES(2,1,'Location','4',NULL,'[[1,"TechsLocations","6,4",null,{"techId":6,"locationId":4,"jobId":2,"ext":"4711"},"location"]]');
INSERT INTO JoineryEntry VALUES(3,0,'Student','1',NULL,'[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","enrollmentDate!":"''2025-09-01T00:00:00.000+00:00","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2025-10-06T00:00:00.000Z","enrollmentDate!":"''2025-10-06T00:00:00.000+00:00","grade":"2.35"},"student"]]');
INSERT INTO JoineryEntry VALUES(3,1,'Course','1',NULL,'[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","enrollmentDate!":"''2025-09-01T00:00:00.000+00:00","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2025-10-06T00:00:00.000Z","enrollmentDate!":"''2025-10-06T00:00:00.000+00:00","grade":"2.35"},"course"]]');
INSERT INTO JoineryEntry VALUES(4,0,'City','3','Cologne','[[0,"CityDistance","3,2",{"cityAId":3,"cityBId":2,"distance":"212"},null,"cityA"],[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityB"],[2,"City","3",{"id":3,"name":"Cologne"},null]]');
INSERT INTO JoineryEntry VALUES(4,1,'City','2',NULL,'[[0,"CityDistance","3,2",{"cityAId":3,"cityBId":2,"distance":"212"},null,"cityB"]]');
INSERT INTO JoineryEntry VALUES(4,2,'City','1',NULL,'[[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityA"]]');
INSERT INTO JoineryEntry VALUES(5,0,'Course','2',NULL,'[[0,"Course","2",{"id":2,"credits":3},{"id":2,"credits":5}]]');
INSERT INTO JoineryEntry VALUES(6,0,'Course','2',NULL,'[[0,"Course","2",{"id":2,"credits":5},{"id":2,"credits":3}]]');
INSERT INTO JoineryEntry VALUES(7,0,'Course','5',NULL,'[[0,"Course","5",null,{"id":5,"title":"Calculus II","credits":4}],[1,"_CourseToInstructor","5,1",null,{"A":5,"B":1},"A"],[2,"_CourseToInstructor","5,3",null,{"A":5,"B":3},"A"],[3,"Enrollment","1,5",null,{"studentId":1,"courseId":5,"enrollmentDate":"2025-10-06T00:00:00.000Z","enrollmentDate!":"''2025-10-06T00:00:00.000+00:00","grade":"2.35"},"course"],[4,"Enrollment","2,5",null,{"studentId":2,"courseId":5,"enrollmentDate":"2025-09-01T00:00:00.000Z","enrollmentDate!":"''2025-09-01T00:00:00.000+00:00","grade":"3.3"},"course"]]');
INSERT INTO JoineryEntry VALUES(7,1,'Instructor','1',NULL,'[[1,"_CourseToInstructor","5,1",null,{"A":5,"B":1},"B"]]');
INSERT INTO JoineryEntry VALUES(7,2,'Instructor','3',NULL,'[[2,"_CourseToInstructor","5,3",null,{"A":5,"B":3},"B"]]');
INSERT INTO JoineryEntry VALUES(7,3,'Student','1',NULL,'[[3,"Enrollment","1,5",null,{"studentId":1,"courseId":5,"enrollmentDate":"2025-10-06T00:00:00.000Z","enrollmentDate!":"''2025-10-06T00:00:00.000+00:00","grade":"2.35"},"student"]]');
INSERT INTO JoineryEntry VALUES(7,4,'Student','2',NULL,'[[4,"Enrollment","2,5",null,{"studentId":2,"courseId":5,"enrollmentDate":"2025-09-01T00:00:00.000Z","enrollmentDate!":"''2025-09-01T00:00:00.000+00:00","grade":"3.3"},"student"]]');
INSERT INTO JoineryEntry VALUES(8,0,'JobTag','13',NULL,'[[0,"JobTag","13",null,{"id":13,"tag":"Weekends"}]]');
INSERT INTO JoineryEntry VALUES(8,1,'JobTag','14',NULL,'[[1,"JobTag","14",null,{"id":14,"tag":"Seasonal"}]]');
INSERT INTO JoineryEntry VALUES(9,0,'JobPost','4',NULL,'[[0,"_JobPostToJobTag","4,13",null,{"A":4,"B":13},"A"]]');
INSERT INTO JoineryEntry VALUES(9,1,'JobPost','5',NULL,'[[1,"_JobPostToJobTag","5,13",null,{"A":5,"B":13},"A"]]');
INSERT INTO JoineryEntry VALUES(9,2,'JobTag','13',NULL,'[[0,"_JobPostToJobTag","4,13",null,{"A":4,"B":13},"B"],[1,"_JobPostToJobTag","5,13",null,{"A":5,"B":13},"B"]]');
INSERT INTO JoineryEntry VALUES(10,0,'Member','1',NULL,'[[0,"Member","1",{"id":1},{"id":1}],[2,"_Friends","2,1",{"A":2,"B":1},null,"B"],[3,"_Friends","1,2",{"A":1,"B":2},null,"A"]]');
INSERT INTO JoineryEntry VALUES(10,1,'Member','2','Ben Carver','[[1,"MemberComment","2,1",{"memberId":2,"commentId":1,"something":40,"somethingElse":"Co-signed"},null,"member"],[2,"_Friends","2,1",{"A":2,"B":1},null,"A"],[3,"_Friends","1,2",{"A":1,"B":2},null,"B"],[4,"Member","2",{"id":2,"firstName":"Ben","lastName":"Carver"},null]]');
INSERT INTO JoineryEntry VALUES(10,2,'Comment','1',NULL,'[[1,"MemberComment","2,1",{"memberId":2,"commentId":1,"something":40,"somethingElse":"Co-signed"},null,"comment"]]');
INSERT INTO JoineryEntry VALUES(11,0,'Category','2',NULL,'[[0,"Category","2",{"id":2},{"id":2}],[6,"ProductCategoryXref","4,2",null,{"productId":4,"categoryId":2,"sortOrder":4},"category"],[7,"ProductCategoryXref","1,2",null,{"productId":1,"categoryId":2,"sortOrder":5},"category"]]');
INSERT INTO JoineryEntry VALUES(11,1,'Category','1','Gifts','[[1,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"category"],[2,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"category"],[9,"Category","1",{"id":1,"name":"Gifts"},null]]');
INSERT INTO JoineryEntry VALUES(11,2,'Category','3','Outdoors','[[3,"ProductCategoryXref","2,3",{"productId":2,"categoryId":3,"sortOrder":4},null,"category"],[4,"ProductCategoryXref","4,3",{"productId":4,"categoryId":3,"sortOrder":1},null,"category"],[5,"ProductCategoryXref","1,3",{"productId":1,"categoryId":3,"sortOrder":2},null,"category"],[8,"ProductCategoryXref","5,3",{"productId":5,"categoryId":3,"sortOrder":3},null,"category"],[10,"Category","3",{"id":3,"name":"Outdoors"},null]]');
INSERT INTO JoineryEntry VALUES(11,3,'Product','5',NULL,'[[1,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"product"],[8,"ProductCategoryXref","5,3",{"productId":5,"categoryId":3,"sortOrder":3},null,"product"]]');
INSERT INTO JoineryEntry VALUES(11,4,'Product','3',NULL,'[[2,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"product"]]');
INSERT INTO JoineryEntry VALUES(11,5,'Product','2',NULL,'[[3,"ProductCategoryXref","2,3",{"productId":2,"categoryId":3,"sortOrder":4},null,"product"]]');
INSERT INTO JoineryEntry VALUES(11,6,'Product','4',NULL,'[[4,"ProductCategoryXref","4,3",{"productId":4,"categoryId":3,"sortOrder":1},null,"product"],[6,"ProductCategoryXref","4,2",null,{"productId":4,"categoryId":2,"sortOrder":4},"product"]]');
INSERT INTO JoineryEntry VALUES(11,7,'Product','1',NULL,'[[5,"ProductCategoryXref","1,3",{"productId":1,"categoryId":3,"sortOrder":2},null,"product"],[7,"ProductCategoryXref","1,2",null,{"productId":1,"categoryId":2,"sortOrder":5},"product"]]');
DELETE FROM sqlite_sequence;
INSERT INTO sqlite_sequence VALUES('JoineryAccount',1);
INSERT INTO sqlite_sequence VALUES('Employer',5);
INSERT INTO sqlite_sequence VALUES('JobTag',14);
INSERT INTO sqlite_sequence VALUES('JobPost',10);
INSERT INTO sqlite_sequence VALUES('Job',4);
INSERT INTO sqlite_sequence VALUES('Location',6);
INSERT INTO sqlite_sequence VALUES('Tech',6);
INSERT INTO sqlite_sequence VALUES('Course',5);
INSERT INTO sqlite_sequence VALUES('Instructor',3);
INSERT INTO sqlite_sequence VALUES('Student',4);
INSERT INTO sqlite_sequence VALUES('Member',4);
INSERT INTO sqlite_sequence VALUES('Comment',3);
INSERT INTO sqlite_sequence VALUES('Product',5);
INSERT INTO sqlite_sequence VALUES('Category',3);
INSERT INTO sqlite_sequence VALUES('City',4);
INSERT INTO sqlite_sequence VALUES('Recipe',7);
INSERT INTO sqlite_sequence VALUES('JoineryAttempt',1);
INSERT INTO sqlite_sequence VALUES('JoineryChange',11);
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
