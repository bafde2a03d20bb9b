CREATE TABLE public."Category" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Category_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Category_id_seq" OWNED BY public."Category".id;
CREATE TABLE public."City" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE TABLE public."CityDistance" (
    "cityAId" integer NOT NULL,
    "cityBId" integer NOT NULL,
    distance double precision NOT NULL
);
CREATE SEQUENCE public."City_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."City_id_seq" OWNED BY public."City".id;
CREATE TABLE public."Comment" (
    id integer NOT NULL,
    message text NOT NULL
);
CREATE SEQUENCE public."Comment_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Comment_id_seq" OWNED BY public."Comment".id;
CREATE TABLE public."Course" (
    id integer NOT NULL,
    title text NOT NULL,
    credits integer NOT NULL
);
CREATE SEQUENCE public."Course_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Course_id_seq" OWNED BY public."Course".id;
CREATE TABLE public."Employer" (
    id integer NOT NULL,
    "fullName" text NOT NULL
);
CREATE SEQUENCE public."Employer_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Employer_id_seq" OWNED BY public."Employer".id;
CREATE TABLE public."Enrollment" (
    "studentId" integer NOT NULL,
    "courseId" integer NOT NULL,
    "enrollmentDate" timestamp(3) without time zone NOT NULL,
    grade numeric(65,30)
);
CREATE TABLE public."Instructor" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Instructor_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Instructor_id_seq" OWNED BY public."Instructor".id;
CREATE TABLE public."Job" (
    id integer NOT NULL,
    title text NOT NULL
);
CREATE TABLE public."JobPost" (
    id integer NOT NULL,
    title text NOT NULL,
    "employerId" integer NOT NULL
);
CREATE SEQUENCE public."JobPost_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."JobPost_id_seq" OWNED BY public."JobPost".id;
CREATE TABLE public."JobTag" (
    id integer NOT NULL,
    tag text NOT NULL
);
CREATE SEQUENCE public."JobTag_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."JobTag_id_seq" OWNED BY public."JobTag".id;
CREATE SEQUENCE public."Job_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Job_id_seq" OWNED BY public."Job".id;
CREATE TABLE public."JoineryAccount" (
    id integer NOT NULL,
    name text NOT NULL,
    role text NOT NULL,
    "passwordHash" text NOT NULL
);
CREATE SEQUENCE public."JoineryAccount_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."JoineryAccount_id_seq" OWNED BY public."JoineryAccount".id;
CREATE TABLE public."JoineryAttempt" (
    id integer NOT NULL,
    "nameHash" text NOT NULL,
    address text NOT NULL,
    at timestamp(3) without time zone NOT NULL
);
CREATE SEQUENCE public."JoineryAttempt_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."JoineryAttempt_id_seq" OWNED BY public."JoineryAttempt".id;
CREATE TABLE public."JoineryChange" (
    id integer NOT NULL,
    at timestamp(3) without time zone NOT NULL,
    who text NOT NULL,
    summary text,
    complete boolean NOT NULL,
    undoes integer,
    submission text,
    "savedKey" text
);
CREATE SEQUENCE public."JoineryChange_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."JoineryChange_id_seq" OWNED BY public."JoineryChange".id;
CREATE TABLE public."JoineryEntry" (
    "changeId" integer NOT NULL,
    "position" integer NOT NULL,
    model text NOT NULL,
    key text NOT NULL,
    label text,
    steps text NOT NULL
);
CREATE TABLE public."JoinerySignIn" (
    id text NOT NULL,
    "accountId" integer NOT NULL,
    "expiresAt" timestamp(3) without time zone NOT NULL
);
CREATE TABLE public."Location" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Location_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Location_id_seq" OWNED BY public."Location".id;
CREATE TABLE public."Member" (
    id integer NOT NULL,
    "firstName" text NOT NULL,
    "lastName" text NOT NULL
);
CREATE TABLE public."MemberComment" (
    "memberId" integer NOT NULL,
    "commentId" integer NOT NULL,
    something integer NOT NULL,
    "somethingElse" text
);
CREATE SEQUENCE public."Member_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Member_id_seq" OWNED BY public."Member".id;
CREATE TABLE public."Product" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE TABLE public."ProductCategoryXref" (
    "productId" integer NOT NULL,
    "categoryId" integer NOT NULL,
    "sortOrder" integer NOT NULL
);
CREATE SEQUENCE public."Product_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Product_id_seq" OWNED BY public."Product".id;
CREATE TABLE public."Recipe" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Recipe_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Recipe_id_seq" OWNED BY public."Recipe".id;
CREATE TABLE public."Student" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Student_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Student_id_seq" OWNED BY public."Student".id;
CREATE TABLE public."Tech" (
    id integer NOT NULL,
    "techName" text NOT NULL
);
CREATE SEQUENCE public."Tech_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Tech_id_seq" OWNED BY public."Tech".id;
CREATE TABLE public."TechsLocations" (
    "techId" integer NOT NULL,
    "locationId" integer NOT NULL,
    "jobId" integer NOT NULL,
    ext text
);
CREATE TABLE public."_CourseToInstructor" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
CREATE TABLE public."_Friends" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
CREATE TABLE public."_JobPostToJobTag" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
CREATE TABLE public."_RecipeParts" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
CREATE TABLE public._prisma_migrations (
    id character varying(36) NOT NULL,
    checksum character varying(64) NOT NULL,
    finished_at timestamp with time zone,
    migration_name character varying(255) NOT NULL,
    logs text,
    rolled_back_at timestamp with time zone,
    started_at timestamp with time zone DEFAULT now() NOT NULL,
    applied_steps_count integer DEFAULT 0 NOT NULL
);
ALTER TABLE ONLY public."Category" ALTER COLUMN id SET DEFAULT nextval('public."Category_id_seq"'::regclass);
ALTER TABLE ONLY public."City" ALTER COLUMN id SET DEFAULT nextval('public."City_id_seq"'::regclass);
ALTER TABLE ONLY public."Comment" ALTER COLUMN id SET DEFAULT nextval('public."Comment_id_seq"'::regclass);
ALTER TABLE ONLY public."Course" ALTER COLUMN id SET DEFAULT nextval('public."Course_id_seq"'::regclass);
ALTER TABLE ONLY public."Employer" ALTER COLUMN id SET DEFAULT nextval('public."Employer_id_seq"'::regclass);
ALTER TABLE ONLY public."Instructor" ALTER COLUMN id SET DEFAULT nextval('public."Instructor_id_seq"'::regclass);
ALTER TABLE ONLY public."Job" ALTER COLUMN id SET DEFAULT nextval('public."Job_id_seq"'::regclass);
ALTER TABLE ONLY public."JobPost" ALTER COLUMN id SET DEFAULT nextval('public."JobPost_id_seq"'::regclass);
ALTER TABLE ONLY public."JobTag" ALTER COLUMN id SET DEFAULT nextval('public."JobTag_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAccount" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAccount_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAttempt" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAttempt_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryChange" ALTER COLUMN id SET DEFAULT nextval('public."JoineryChange_id_seq"'::regclass);
ALTER TABLE ONLY public."Location" ALTER COLUMN id SET DEFAULT nextval('public."Location_id_seq"'::regclass);
ALTER TABLE ONLY public."Member" ALTER COLUMN id SET DEFAULT nextval('public."Member_id_seq"'::regclass);
ALTER TABLE ONLY public."Product" ALTER COLUMN id SET DEFAULT nextval('public."Product_id_seq"'::regclass);
ALTER TABLE ONLY public."Recipe" ALTER COLUMN id SET DEFAULT nextval('public."Recipe_id_seq"'::regclass);
ALTER TABLE ONLY public."Student" ALTER COLUMN id SET DEFAULT nextval('public."Student_id_seq"'::regclass);
ALTER TABLE ONLY public."Tech" ALTER COLUMN id SET DEFAULT nextval('public."Tech_id_seq"'::regclass);
INSERT INTO public."Category" VALUES
	(2, 'Kitchen'),
	(3, 'Outdoors');
INSERT INTO public."City" VALUES
	(2, 'Brussels'),
	(3, 'Cologne'),
	(4, 'Paris');
INSERT INTO public."CityDistance" VALUES
	(2, 4, 312),
	(3, 2, 212);
INSERT INTO public."Comment" VALUES
	(1, 'The garden opens on Saturday.'),
	(2, 'Who has the key to the hall?'),
	(3, 'Thanks for a lovely picnic!');
INSERT INTO public."Course" VALUES
	(1, 'Calculus', 4),
	(2, 'Chemistry', 3),
	(3, 'Microeconomics', 3),
	(4, 'World literature', 2);
INSERT INTO public."Employer" VALUES
	(1, 'Alder Street Clinic'),
	(2, 'Brightwell Logistics'),
	(3, 'Copperline Software'),
	(4, 'Harbour & Hearth Hotels'),
	(5, 'Tern Energy');
INSERT INTO public."Enrollment" VALUES
	(1, 4, '2026-01-12 00:00:00', NULL),
	(3, 3, '2026-01-12 00:00:00', NULL),
	(4, 2, '2025-09-02 00:00:00', 2.850000000000000000000000000000),
	(1, 1, '2026-02-01 00:00:00', 2.750000000000000000000000000000);
INSERT INTO public."Instructor" VALUES
	(1, 'Helen Achterberg'),
	(2, 'Tomás Quiroga'),
	(3, 'Yusuf Demir');
INSERT INTO public."Job" VALUES
	(1, 'Electrician'),
	(2, 'Inspector'),
	(3, 'Network engineer'),
	(4, 'Site lead');
INSERT INTO public."JobPost" VALUES
	(2, 'Engineering manager', 3),
	(3, 'Support engineer', 3),
	(4, 'Practice nurse', 1),
	(5, 'Medical receptionist', 1),
	(6, 'Delivery driver', 2),
	(7, 'Warehouse supervisor', 2),
	(8, 'Night porter', 4),
	(9, 'Pastry chef', 4),
	(10, 'Wind turbine technician', 5),
	(1, 'Night porter', 3);
INSERT INTO public."JobTag" VALUES
	(1, 'Apprenticeship'),
	(2, 'Customer service'),
	(3, 'Driving licence'),
	(4, 'Full time'),
	(5, 'Healthcare'),
	(6, 'Leadership'),
	(7, 'Night shifts'),
	(8, 'Part time'),
	(9, 'PostgreSQL'),
	(10, 'Remote'),
	(11, 'Travel'),
	(12, 'TypeScript'),
	(13, 'Ünïcode, “quoted”');
INSERT INTO public."JoineryAccount" VALUES
	(1, 'ada', 'admin', 'scrypt$32768$8$3$dXoHKzxCXFFLiQUcgtO5QA==$E6bFIRM+KLRHib5G2yGyU5i+jrX4n51ty3+MxekdgUg=');
INSERT INTO public."JoineryChange" VALUES
	(1, '2026-12-19 19:42:05.226', 'ada', NULL, true, NULL, NULL, NULL),
	(2, '2026-12-19 19:42:05.36', 'ada', NULL, true, NULL, NULL, NULL),
	(3, '2026-12-19 19:42:05.429', 'ada', NULL, true, NULL, 'At8E8tZ8sTS9fWyggjQWxQ02rBvY6BpViVswSk6LwQY', '13'),
	(4, '2026-12-19 19:42:05.489', 'ada', NULL, true, NULL, NULL, NULL),
	(5, '2026-12-19 19:42:05.606', 'ada', NULL, true, NULL, NULL, NULL),
	(6, '2026-12-19 19:42:05.656', 'ada', NULL, true, NULL, NULL, NULL),
	(7, '2026-12-19 19:42:05.708', 'ada', NULL, true, NULL, NULL, NULL);
INSERT INTO public."JoineryEntry" VALUES
	(1, 0, 'JobPost', '1', NULL, '[[0,"JobPost","1",{"id":1,"title":"Backend developer"},{"id":1,"title":"Night porter"}],[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"A"],[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"A"],[3,"_JobPostToJobTag","1,10",{"A":1,"B":10},null,"A"],[4,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"A"],[5,"_JobPostToJobTag","1,1",null,{"A":1,"B":1},"A"]]'),
	(1, 1, 'JobTag', '4', NULL, '[[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"B"]]'),
	(1, 2, 'JobTag', '9', NULL, '[[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"B"]]'),
	(1, 3, 'JobTag', '10', NULL, '[[3,"_JobPostToJobTag","1,10",{"A":1,"B":10},null,"B"]]'),
	(1, 4, 'JobTag', '12', NULL, '[[4,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"B"]]'),
	(1, 5, 'JobTag', '1', NULL, '[[5,"_JobPostToJobTag","1,1",null,{"A":1,"B":1},"B"]]'),
	(2, 0, 'Student', '1', NULL, '[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2026-02-01T00:00:00.000Z","grade":"2.75"},"student"]]'),
	(2, 1, 'Course', '1', NULL, '[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2026-02-01T00:00:00.000Z","grade":"2.75"},"course"]]'),
	(3, 0, 'JobTag', '13', NULL, '[[0,"JobTag","13",null,{"id":13,"tag":"Ünïcode, “quoted”"}]]'),
	(4, 0, 'Student', '2', 'Dev Patel', '[[0,"Enrollment","2,1",{"studentId":2,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},null,"student"],[1,"Enrollment","2,2",{"studentId":2,"courseId":2,"enrollmentDate":"2025-09-03T00:00:00.000Z","grade":"4"},null,"student"],[2,"Student","2",{"id":2,"name":"Dev Patel"},null]]'),
	(4, 1, 'Course', '1', NULL, '[[0,"Enrollment","2,1",{"studentId":2,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},null,"course"]]'),
	(4, 2, 'Course', '2', NULL, '[[1,"Enrollment","2,2",{"studentId":2,"courseId":2,"enrollmentDate":"2025-09-03T00:00:00.000Z","grade":"4"},null,"course"]]'),
	(5, 0, 'Member', '1', 'Aiko Mori', '[[0,"MemberComment","1,1",{"memberId":1,"commentId":1,"something":99,"somethingElse":"Author"},null,"member"],[1,"MemberComment","1,3",{"memberId":1,"commentId":3,"something":12,"somethingElse":null},null,"member"],[2,"_Friends","2,1",{"A":2,"B":1},null,"B"],[3,"_Friends","1,2",{"A":1,"B":2},null,"A"],[4,"_Friends","4,1",{"A":4,"B":1},null,"B"],[5,"_Friends","1,4",{"A":1,"B":4},null,"A"],[6,"Member","1",{"id":1,"firstName":"Aiko","lastName":"Mori"},null]]'),
	(5, 1, 'Member', '2', NULL, '[[2,"_Friends","2,1",{"A":2,"B":1},null,"A"],[3,"_Friends","1,2",{"A":1,"B":2},null,"B"]]'),
	(5, 2, 'Member', '4', NULL, '[[4,"_Friends","4,1",{"A":4,"B":1},null,"A"],[5,"_Friends","1,4",{"A":1,"B":4},null,"B"]]'),
	(5, 3, 'Comment', '1', NULL, '[[0,"MemberComment","1,1",{"memberId":1,"commentId":1,"something":99,"somethingElse":"Author"},null,"comment"]]'),
	(5, 4, 'Comment', '3', NULL, '[[1,"MemberComment","1,3",{"memberId":1,"commentId":3,"something":12,"somethingElse":null},null,"comment"]]'),
	(6, 0, 'City', '1', 'Amsterdam', '[[0,"CityDistance","1,2",{"cityAId":1,"cityBId":2,"distance":"210"},null,"cityA"],[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityA"],[2,"City","1",{"id":1,"name":"Amsterdam"},null]]'),
	(6, 1, 'City', '2', NULL, '[[0,"CityDistance","1,2",{"cityAId":1,"cityBId":2,"distance":"210"},null,"cityB"]]'),
	(6, 2, 'City', '3', NULL, '[[1,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityB"]]'),
	(7, 0, 'Category', '1', 'Gifts', '[[0,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"category"],[1,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"category"],[2,"Category","1",{"id":1,"name":"Gifts"},null]]'),
	(7, 1, 'Product', '5', NULL, '[[0,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"product"]]'),
	(7, 2, 'Product', '3', NULL, '[[1,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"product"]]');
INSERT INTO public."JoinerySignIn" VALUES
	('URNMMob5cVCU9q6nOMfe_F-GAYgC6wgC-sjboADZaKk', 1, '2026-12-20 07:42:05.099');
INSERT INTO public."Location" VALUES
	(1, 'Airport hangar'),
	(2, 'City hospital'),
	(3, 'Harbour terminal'),
	(4, 'Head office'),
	(5, 'North depot'),
	(6, 'Water works');
INSERT INTO public."Member" VALUES
	(2, 'Ben', 'Carver'),
	(3, 'Lucía', 'Ortega'),
	(4, 'Noor', 'Haddad');
INSERT INTO public."MemberComment" VALUES
	(2, 1, 40, 'Co-signed'),
	(4, 2, 99, 'Author');
INSERT INTO public."Product" VALUES
	(1, 'Camping stove'),
	(2, 'Cast-iron pan'),
	(3, 'Chef’s knife'),
	(4, 'Head torch'),
	(5, 'Vacuum flask');
INSERT INTO public."ProductCategoryXref" VALUES
	(3, 2, 1),
	(2, 2, 2),
	(5, 2, 3),
	(4, 3, 1),
	(1, 3, 2),
	(5, 3, 3),
	(2, 3, 4);
INSERT INTO public."Recipe" VALUES
	(1, 'Béchamel'),
	(2, 'Fresh pasta'),
	(3, 'Lasagne'),
	(4, 'Macaroni cheese'),
	(5, 'Ragù'),
	(6, 'Roux'),
	(7, 'Tomato sauce');
INSERT INTO public."Student" VALUES
	(1, 'Chloé Martin'),
	(3, 'Ingrid Solberg'),
	(4, 'Kwame Boateng');
INSERT INTO public."Tech" VALUES
	(1, 'Amara Okafor'),
	(2, 'Jonas Lindqvist'),
	(3, 'Mei Tanaka'),
	(4, 'Rafael Duarte'),
	(5, 'Sofia Marchetti');
INSERT INTO public."TechsLocations" VALUES
	(1, 2, 4, '4120'),
	(1, 4, 2, '0042'),
	(1, 6, 1, NULL),
	(2, 1, 1, '7731'),
	(2, 5, 4, '2205'),
	(3, 2, 3, '4188'),
	(3, 4, 3, '0107'),
	(4, 3, 2, '5560');
INSERT INTO public."_CourseToInstructor" VALUES
	(1, 1),
	(3, 1),
	(2, 2),
	(1, 3),
	(4, 3);
INSERT INTO public."_Friends" VALUES
	(4, 3),
	(3, 4);
INSERT INTO public."_JobPostToJobTag" VALUES
	(2, 4),
	(2, 6),
	(2, 10),
	(3, 2),
	(3, 8),
	(3, 10),
	(4, 5),
	(4, 8),
	(5, 2),
	(5, 4),
	(5, 5),
	(6, 3),
	(6, 4),
	(6, 7),
	(7, 6),
	(7, 7),
	(8, 2),
	(8, 7),
	(8, 8),
	(10, 1),
	(10, 3),
	(10, 11),
	(1, 1);
INSERT INTO public."_RecipeParts" VALUES
	(1, 6),
	(5, 7),
	(3, 1),
	(3, 2),
	(3, 5),
	(4, 1);
INSERT INTO public._prisma_migrations VALUES
	('709fb17d-bed5-4b5a-93a1-04005d14fd18', 'd1d7b5be269afb6f3fa3a666e6b44bbb669bae7a994f0f933cd5765eba443f97', '2026-12-19 19:42:00.188+00', '20261218212418_init', NULL, NULL, '2026-12-19 19:42:00.021+00', 1),
	('741d3889-6d24-461d-b5f9-dd2fc71aa25b', '014519e389ac41d792941ec344117a13d4b46474e65fe90af43b00091763e39d', '2026-12-19 19:42:00.224+00', '20261218224455_accounts_and_history', NULL, NULL, '2026-12-19 19:42:00.19+00', 1);
SELECT pg_catalog.setval('public."Category_id_seq"', 3, true);
SELECT pg_catalog.setval('public."City_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Comment_id_seq"', 3, true);
SELECT pg_catalog.setval('public."Course_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Employer_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Instructor_id_seq"', 3, true);
SELECT pg_catalog.setval('public."JobPost_id_seq"', 10, true);
SELECT pg_catalog.setval('public."JobTag_id_seq"', 13, true);
SELECT pg_catalog.setval('public."Job_id_seq"', 4, true);
SELECT pg_catalog.setval('public."JoineryAccount_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryAttempt_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryChange_id_seq"', 7, true);
SELECT pg_catalog.setval('public."Location_id_seq"', 6, true);
SELECT pg_catalog.setval('public."Member_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Product_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Recipe_id_seq"', 7, true);
SELECT pg_catalog.setval('public."Student_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Tech_id_seq"', 5, true);
ALTER TABLE ONLY public."Category"
    ADD CONSTRAINT "Category_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."CityDistance"
    ADD CONSTRAINT "CityDistance_pkey" PRIMARY KEY ("cityAId", "cityBId");
ALTER TABLE ONLY public."City"
    ADD CONSTRAINT "City_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Comment"
    ADD CONSTRAINT "Comment_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Course"
    ADD CONSTRAINT "Course_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Employer"
    ADD CONSTRAINT "Employer_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Enrollment"
    ADD CONSTRAINT "Enrollment_pkey" PRIMARY KEY ("studentId", "courseId");
ALTER TABLE ONLY public."Instructor"
    ADD CONSTRAINT "Instructor_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JobPost"
    ADD CONSTRAINT "JobPost_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JobTag"
    ADD CONSTRAINT "JobTag_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Job"
    ADD CONSTRAINT "Job_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JoineryAccount"
    ADD CONSTRAINT "JoineryAccount_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JoineryAttempt"
    ADD CONSTRAINT "JoineryAttempt_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JoineryChange"
    ADD CONSTRAINT "JoineryChange_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."JoineryEntry"
    ADD CONSTRAINT "JoineryEntry_pkey" PRIMARY KEY ("changeId", "position");
ALTER TABLE ONLY public."JoinerySignIn"
    ADD CONSTRAINT "JoinerySignIn_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Location"
    ADD CONSTRAINT "Location_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."MemberComment"
    ADD CONSTRAINT "MemberComment_pkey" PRIMARY KEY ("memberId", "commentId");
ALTER TABLE ONLY public."Member"
    ADD CONSTRAINT "Member_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."ProductCategoryXref"
    ADD CONSTRAINT "ProductCategoryXref_pkey" PRIMARY KEY ("productId", "categoryId");
ALTER TABLE ONLY public."Product"
    ADD CONSTRAINT "Product_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Recipe"
    ADD CONSTRAINT "Recipe_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Student"
    ADD CONSTRAINT "Student_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Tech"
    ADD CONSTRAINT "Tech_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."TechsLocations"
    ADD CONSTRAINT "TechsLocations_pkey" PRIMARY KEY ("techId", "locationId");
ALTER TABLE ONLY public."_CourseToInstructor"
    ADD CONSTRAINT "_CourseToInstructor_AB_pkey" PRIMARY KEY ("A", "B");
ALTER TABLE ONLY public."_Friends"
    ADD CONSTRAINT "_Friends_AB_pkey" PRIMARY KEY ("A", "B");
ALTER TABLE ONLY public."_JobPostToJobTag"
    ADD CONSTRAINT "_JobPostToJobTag_AB_pkey" PRIMARY KEY ("A", "B");
ALTER TABLE ONLY public."_RecipeParts"
    ADD CONSTRAINT "_RecipeParts_AB_pkey" PRIMARY KEY ("A", "B");
ALTER TABLE ONLY public._prisma_migrations
    ADD CONSTRAINT _prisma_migrations_pkey PRIMARY KEY (id);
CREATE INDEX "CityDistance_cityBId_idx" ON public."CityDistance" USING btree ("cityBId");
CREATE INDEX "Employer_fullName_idx" ON public."Employer" USING btree ("fullName");
CREATE INDEX "Enrollment_courseId_idx" ON public."Enrollment" USING btree ("courseId");
CREATE INDEX "JobPost_employerId_idx" ON public."JobPost" USING btree ("employerId");
CREATE INDEX "JobPost_title_idx" ON public."JobPost" USING btree (title);
CREATE INDEX "JobTag_tag_idx" ON public."JobTag" USING btree (tag);
CREATE UNIQUE INDEX "JobTag_tag_key" ON public."JobTag" USING btree (tag);
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON public."JoineryAccount" USING btree (name);
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON public."JoineryChange" USING btree (submission);
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON public."JoineryChange" USING btree (undoes);
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON public."JoineryEntry" USING btree (model, key, "changeId");
CREATE INDEX "JoinerySignIn_accountId_idx" ON public."JoinerySignIn" USING btree ("accountId");
CREATE INDEX "Location_name_idx" ON public."Location" USING btree (name);
CREATE INDEX "MemberComment_commentId_idx" ON public."MemberComment" USING btree ("commentId");
CREATE INDEX "ProductCategoryXref_categoryId_sortOrder_idx" ON public."ProductCategoryXref" USING btree ("categoryId", "sortOrder");
CREATE INDEX "Tech_techName_idx" ON public."Tech" USING btree ("techName");
CREATE INDEX "TechsLocations_jobId_idx" ON public."TechsLocations" USING btree ("jobId");
CREATE INDEX "TechsLocations_locationId_idx" ON public."TechsLocations" USING btree ("locationId");
CREATE INDEX "_CourseToInstructor_B_index" ON public."_CourseToInstructor" USING btree ("B");
CREATE INDEX "_Friends_B_index" ON public."_Friends" USING btree ("B");
CREATE INDEX "_JobPostToJobTag_B_index" ON public."_JobPostToJobTag" USING btree ("B");
CREATE INDEX "_RecipeParts_B_index" ON public."_RecipeParts" USING btree ("B");
ALTER TABLE ONLY public."CityDistance"
    ADD CONSTRAINT "CityDistance_cityAId_fkey" FOREIGN KEY ("cityAId") REFERENCES public."City"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."CityDistance"
    ADD CONSTRAINT "CityDistance_cityBId_fkey" FOREIGN KEY ("cityBId") REFERENCES public."City"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Enrollment"
    ADD CONSTRAINT "Enrollment_courseId_fkey" FOREIGN KEY ("courseId") REFERENCES public."Course"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Enrollment"
    ADD CONSTRAINT "Enrollment_studentId_fkey" FOREIGN KEY ("studentId") REFERENCES public."Student"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."JobPost"
    ADD CONSTRAINT "JobPost_employerId_fkey" FOREIGN KEY ("employerId") REFERENCES public."Employer"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."JoineryEntry"
    ADD CONSTRAINT "JoineryEntry_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES public."JoineryChange"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."JoinerySignIn"
    ADD CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES public."JoineryAccount"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."MemberComment"
    ADD CONSTRAINT "MemberComment_commentId_fkey" FOREIGN KEY ("commentId") REFERENCES public."Comment"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."MemberComment"
    ADD CONSTRAINT "MemberComment_memberId_fkey" FOREIGN KEY ("memberId") REFERENCES public."Member"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."ProductCategoryXref"
    ADD CONSTRAINT "ProductCategoryXref_categoryId_fkey" FOREIGN KEY ("categoryId") REFERENCES public."Category"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."ProductCategoryXref"
    ADD CONSTRAINT "ProductCategoryXref_productId_fkey" FOREIGN KEY ("productId") REFERENCES public."Product"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."TechsLocations"
    ADD CONSTRAINT "TechsLocations_jobId_fkey" FOREIGN KEY ("jobId") REFERENCES public."Job"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."TechsLocations"
    ADD CONSTRAINT "TechsLocations_locationId_fkey" FOREIGN KEY ("locationId") REFERENCES public."Location"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."TechsLocations"
    ADD CONSTRAINT "TechsLocations_techId_fkey" FOREIGN KEY ("techId") REFERENCES public."Tech"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_CourseToInstructor"
    ADD CONSTRAINT "_CourseToInstructor_A_fkey" FOREIGN KEY ("A") REFERENCES public."Course"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_CourseToInstructor"
    ADD CONSTRAINT "_CourseToInstructor_B_fkey" FOREIGN KEY ("B") REFERENCES public."Instructor"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_Friends"
    ADD CONSTRAINT "_Friends_A_fkey" FOREIGN KEY ("A") REFERENCES public."Member"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_Friends"
    ADD CONSTRAINT "_Friends_B_fkey" FOREIGN KEY ("B") REFERENCES public."Member"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_JobPostToJobTag"
    ADD CONSTRAINT "_JobPostToJobTag_A_fkey" FOREIGN KEY ("A") REFERENCES public."JobPost"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_JobPostToJobTag"
    ADD CONSTRAINT "_JobPostToJobTag_B_fkey" FOREIGN KEY ("B") REFERENCES public."JobTag"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_RecipeParts"
    ADD CONSTRAINT "_RecipeParts_A_fkey" FOREIGN KEY ("A") REFERENCES public."Recipe"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_RecipeParts"
    ADD CONSTRAINT "_RecipeParts_B_fkey" FOREIGN KEY ("B") REFERENCES public."Recipe"(id) ON UPDATE CASCADE ON DELETE CASCADE;
