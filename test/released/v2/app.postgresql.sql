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
INSERT INTO public."Category" VALUES (2, 'Kitchen');
INSERT INTO public."City" VALUES (1, 'Amsterdam');
INSERT INTO public."City" VALUES (2, 'Brussels');
INSERT INTO public."City" VALUES (4, 'Paris');
INSERT INTO public."CityDistance" VALUES (1, 2, 210);
INSERT INTO public."CityDistance" VALUES (2, 4, 312);
INSERT INTO public."Comment" VALUES (1, 'The garden opens on Saturday.');
INSERT INTO public."Comment" VALUES (2, 'Who has the key to the hall?');
INSERT INTO public."Comment" VALUES (3, 'Thanks for a lovely picnic!');
INSERT INTO public."Course" VALUES (1, 'Calculus', 4);
INSERT INTO public."Course" VALUES (3, 'Microeconomics', 3);
INSERT INTO public."Course" VALUES (4, 'World literature', 2);
INSERT INTO public."Course" VALUES (2, 'Chemistry', 3);
INSERT INTO public."Course" VALUES (5, 'Calculus II', 4);
INSERT INTO public."Employer" VALUES (1, 'Alder Street Clinic');
INSERT INTO public."Employer" VALUES (2, 'Brightwell Logistics');
INSERT INTO public."Employer" VALUES (3, 'Copperline Software');
INSERT INTO public."Employer" VALUES (4, 'Harbour & Hearth Hotels');
INSERT INTO public."Employer" VALUES (5, 'Tern Energy');
INSERT INTO public."Enrollment" VALUES (1, 4, '2026-01-12 00:00:00', NULL);
INSERT INTO public."Enrollment" VALUES (2, 1, '2025-09-01 00:00:00', 3.300000000000000000000000000000);
INSERT INTO public."Enrollment" VALUES (2, 2, '2025-09-03 00:00:00', 4.000000000000000000000000000000);
INSERT INTO public."Enrollment" VALUES (3, 3, '2026-01-12 00:00:00', NULL);
INSERT INTO public."Enrollment" VALUES (4, 2, '2025-09-02 00:00:00', 2.850000000000000000000000000000);
INSERT INTO public."Enrollment" VALUES (1, 1, '2025-10-06 00:00:00', 2.350000000000000000000000000000);
INSERT INTO public."Enrollment" VALUES (1, 5, '2025-10-06 00:00:00', 2.350000000000000000000000000000);
INSERT INTO public."Enrollment" VALUES (2, 5, '2025-09-01 00:00:00', 3.300000000000000000000000000000);
INSERT INTO public."Instructor" VALUES (1, 'Helen Achterberg');
INSERT INTO public."Instructor" VALUES (2, 'Tomás Quiroga');
INSERT INTO public."Instructor" VALUES (3, 'Yusuf Demir');
INSERT INTO public."Job" VALUES (1, 'Electrician');
INSERT INTO public."Job" VALUES (2, 'Inspector');
INSERT INTO public."Job" VALUES (3, 'Network engineer');
INSERT INTO public."Job" VALUES (4, 'Site lead');
INSERT INTO public."JobPost" VALUES (2, 'Engineering manager', 3);
INSERT INTO public."JobPost" VALUES (3, 'Support engineer', 3);
INSERT INTO public."JobPost" VALUES (4, 'Practice nurse', 1);
INSERT INTO public."JobPost" VALUES (5, 'Medical receptionist', 1);
INSERT INTO public."JobPost" VALUES (6, 'Delivery driver', 2);
INSERT INTO public."JobPost" VALUES (7, 'Warehouse supervisor', 2);
INSERT INTO public."JobPost" VALUES (8, 'Night porter', 4);
INSERT INTO public."JobPost" VALUES (9, 'Pastry chef', 4);
INSERT INTO public."JobPost" VALUES (10, 'Wind turbine technician', 5);
INSERT INTO public."JobPost" VALUES (1, 'Backend developer (Köln)', 3);
INSERT INTO public."JobTag" VALUES (1, 'Apprenticeship');
INSERT INTO public."JobTag" VALUES (2, 'Customer service');
INSERT INTO public."JobTag" VALUES (3, 'Driving licence');
INSERT INTO public."JobTag" VALUES (4, 'Full time');
INSERT INTO public."JobTag" VALUES (5, 'Healthcare');
INSERT INTO public."JobTag" VALUES (6, 'Leadership');
INSERT INTO public."JobTag" VALUES (7, 'Night shifts');
INSERT INTO public."JobTag" VALUES (8, 'Part time');
INSERT INTO public."JobTag" VALUES (9, 'PostgreSQL');
INSERT INTO public."JobTag" VALUES (10, 'Remote');
INSERT INTO public."JobTag" VALUES (11, 'Travel');
INSERT INTO public."JobTag" VALUES (12, 'TypeScript');
INSERT INTO public."JobTag" VALUES (15, 'Weekends');
INSERT INTO public."JobTag" VALUES (16, 'Seasonal');
INSERT INTO public."JoineryAccount" VALUES (1, 'ada', 'admin', 'scrypt$32768$8$3$0yp9naoKzNoa/yerF3EqrQ==$m3CTrXWfpvEJpfrbKE3L5tdsiyayyKM6GUnH/HSBYO8=');
INSERT INTO public."JoineryChange" VALUES (1, '2026-12-25 02:36:20.665', 'ada', NULL, true, NULL, '-pCPwWX04kmO4wl5NZNoA_MObzBjbSmfJTa0fKRNa5c', '1');
INSERT INTO public."JoineryChange" VALUES (2, '2026-12-25 02:36:20.789', 'ada', NULL, true, NULL, 'h2EuKP1ipH93Ajv__o2XTMZ5IFIXnvh4TQfLQnYgmQY', '6');
INSERT INTO public."JoineryChange" VALUES (3, '2026-12-25 02:36:20.963', 'ada', NULL, true, NULL, '6t9RCmmKyBOQ5Bbd4FCirxi2OVhBLq5vwGTpQ6gFvq8', '1');
INSERT INTO public."JoineryChange" VALUES (4, '2026-12-25 02:36:21.035', 'ada', NULL, true, NULL, 'M7vmzhV_DYmVRhMnEIvwr0xEoozFV9cekbgMpQxvpd4', '3');
INSERT INTO public."JoineryChange" VALUES (5, '2026-12-25 02:36:21.13', 'ada', NULL, true, NULL, 'FdWH4dd2LSZ_5EEtUhL3EHdLjuzW91XB0fJkvrOh-Mw', '2');
INSERT INTO public."JoineryChange" VALUES (6, '2026-12-25 02:36:21.226', 'ada', NULL, true, 5, 'x54oZujsN-Pix08OwEt1QfKrjjyjjUvmvrhIxYj8Ufw', '2');
INSERT INTO public."JoineryChange" VALUES (7, '2026-12-25 02:36:21.364', 'ada', NULL, true, NULL, 'zKXPuYCBilaEruMZEei3jpwmGx2cIszXdaxSlqGT89Y', '5');
INSERT INTO public."JoineryChange" VALUES (8, '2026-12-25 02:36:21.544', 'ada', 'imported a file into Job tags (2 job tags added, 0 changed, 0 left alone)', true, NULL, 'iZaHK3iuE6SQyKqPVEf3ca_ldoPwCxZQfGgyqc6OPxY', NULL);
INSERT INTO public."JoineryChange" VALUES (9, '2026-12-25 02:36:21.793', 'ada', 'added 2 links between job posts and tags', true, NULL, 'gewnOvL0d4kRuzxmwCloZQ5XmYNLKgnKkVi28AQi1-k', NULL);
INSERT INTO public."JoineryChange" VALUES (11, '2026-12-25 02:36:22.002', 'ada', 'merged “Ben Carver” into “Aiko Mori”', true, NULL, 'ZDyN6x_uacd6dh3FLUYmMXkLlqrliU5ehvrulmoCals', '%action:%merge');
INSERT INTO public."JoineryChange" VALUES (13, '2026-12-25 02:36:22.146', 'ada', 'merged “Gifts” and “Outdoors” into “Kitchen”', true, NULL, 'jmDMC5O2xSSJE5ZjzCNeYUEffJAzm2v2CSSzfcI6Di8', '%action:%merge');
INSERT INTO public."JoineryEntry" VALUES (1, 0, 'JobPost', '1', NULL, '[[0,"JobPost","1",{"id":1,"title":"Backend developer"},{"id":1,"title":"Backend developer (Köln)"}],[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"A"],[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"A"],[3,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"A"],[4,"_JobPostToJobTag","1,11",null,{"A":1,"B":11},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 1, 'JobTag', '4', NULL, '[[1,"_JobPostToJobTag","1,4",{"A":1,"B":4},null,"B"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 2, 'JobTag', '9', NULL, '[[2,"_JobPostToJobTag","1,9",{"A":1,"B":9},null,"B"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 3, 'JobTag', '12', NULL, '[[3,"_JobPostToJobTag","1,12",{"A":1,"B":12},null,"B"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 4, 'JobTag', '11', NULL, '[[4,"_JobPostToJobTag","1,11",null,{"A":1,"B":11},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (2, 0, 'Tech', '6', NULL, '[[0,"Tech","6",null,{"id":6,"techName":"Ines O’Neill"}],[1,"TechsLocations","6,4",null,{"techId":6,"locationId":4,"jobId":2,"ext":"4711"},"tech"]]');
INSERT INTO public."JoineryEntry" VALUES (2, 1, 'Location', '4', NULL, '[[1,"TechsLocations","6,4",null,{"techId":6,"locationId":4,"jobId":2,"ext":"4711"},"location"]]');
INSERT INTO public."JoineryEntry" VALUES (3, 0, 'Student', '1', NULL, '[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2025-10-06T00:00:00.000Z","grade":"2.35"},"student"]]');
INSERT INTO public."JoineryEntry" VALUES (3, 1, 'Course', '1', NULL, '[[0,"Enrollment","1,1",{"studentId":1,"courseId":1,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.7"},{"studentId":1,"courseId":1,"enrollmentDate":"2025-10-06T00:00:00.000Z","grade":"2.35"},"course"]]');
INSERT INTO public."JoineryEntry" VALUES (4, 0, 'City', '3', 'Cologne', '[[0,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityB"],[1,"CityDistance","3,2",{"cityAId":3,"cityBId":2,"distance":"212"},null,"cityA"],[2,"City","3",{"id":3,"name":"Cologne"},null]]');
INSERT INTO public."JoineryEntry" VALUES (4, 1, 'City', '1', NULL, '[[0,"CityDistance","1,3",{"cityAId":1,"cityBId":3,"distance":"260"},null,"cityA"]]');
INSERT INTO public."JoineryEntry" VALUES (4, 2, 'City', '2', NULL, '[[1,"CityDistance","3,2",{"cityAId":3,"cityBId":2,"distance":"212"},null,"cityB"]]');
INSERT INTO public."JoineryEntry" VALUES (5, 0, 'Course', '2', NULL, '[[0,"Course","2",{"id":2,"credits":3},{"id":2,"credits":5}]]');
INSERT INTO public."JoineryEntry" VALUES (6, 0, 'Course', '2', NULL, '[[0,"Course","2",{"id":2,"credits":5},{"id":2,"credits":3}]]');
INSERT INTO public."JoineryEntry" VALUES (7, 0, 'Course', '5', NULL, '[[0,"Course","5",null,{"id":5,"title":"Calculus II","credits":4}],[1,"_CourseToInstructor","5,1",null,{"A":5,"B":1},"A"],[2,"_CourseToInstructor","5,3",null,{"A":5,"B":3},"A"],[3,"Enrollment","1,5",null,{"studentId":1,"courseId":5,"enrollmentDate":"2025-10-06T00:00:00.000Z","grade":"2.35"},"course"],[4,"Enrollment","2,5",null,{"studentId":2,"courseId":5,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},"course"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 1, 'Instructor', '1', NULL, '[[1,"_CourseToInstructor","5,1",null,{"A":5,"B":1},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 2, 'Instructor', '3', NULL, '[[2,"_CourseToInstructor","5,3",null,{"A":5,"B":3},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 3, 'Student', '1', NULL, '[[3,"Enrollment","1,5",null,{"studentId":1,"courseId":5,"enrollmentDate":"2025-10-06T00:00:00.000Z","grade":"2.35"},"student"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 4, 'Student', '2', NULL, '[[4,"Enrollment","2,5",null,{"studentId":2,"courseId":5,"enrollmentDate":"2025-09-01T00:00:00.000Z","grade":"3.3"},"student"]]');
INSERT INTO public."JoineryEntry" VALUES (8, 0, 'JobTag', '15', NULL, '[[0,"JobTag","15",null,{"id":15,"tag":"Weekends"}]]');
INSERT INTO public."JoineryEntry" VALUES (8, 1, 'JobTag', '16', NULL, '[[1,"JobTag","16",null,{"id":16,"tag":"Seasonal"}]]');
INSERT INTO public."JoineryEntry" VALUES (9, 0, 'JobPost', '4', NULL, '[[0,"_JobPostToJobTag","4,15",null,{"A":4,"B":15},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (9, 1, 'JobPost', '5', NULL, '[[1,"_JobPostToJobTag","5,15",null,{"A":5,"B":15},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (9, 2, 'JobTag', '15', NULL, '[[0,"_JobPostToJobTag","4,15",null,{"A":4,"B":15},"B"],[1,"_JobPostToJobTag","5,15",null,{"A":5,"B":15},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (11, 0, 'Member', '1', NULL, '[[0,"Member","1",{"id":1},{"id":1}],[2,"_Friends","2,1",{"A":2,"B":1},null,"B"],[3,"_Friends","1,2",{"A":1,"B":2},null,"A"]]');
INSERT INTO public."JoineryEntry" VALUES (11, 1, 'Member', '2', 'Ben Carver', '[[1,"MemberComment","2,1",{"memberId":2,"commentId":1,"something":40,"somethingElse":"Co-signed"},null,"member"],[2,"_Friends","2,1",{"A":2,"B":1},null,"A"],[3,"_Friends","1,2",{"A":1,"B":2},null,"B"],[4,"Member","2",{"id":2,"firstName":"Ben","lastName":"Carver"},null]]');
INSERT INTO public."JoineryEntry" VALUES (11, 2, 'Comment', '1', NULL, '[[1,"MemberComment","2,1",{"memberId":2,"commentId":1,"something":40,"somethingElse":"Co-signed"},null,"comment"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 0, 'Category', '2', NULL, '[[0,"Category","2",{"id":2},{"id":2}],[6,"ProductCategoryXref","4,2",null,{"productId":4,"categoryId":2,"sortOrder":4},"category"],[7,"ProductCategoryXref","1,2",null,{"productId":1,"categoryId":2,"sortOrder":5},"category"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 1, 'Category', '1', 'Gifts', '[[1,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"category"],[2,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"category"],[9,"Category","1",{"id":1,"name":"Gifts"},null]]');
INSERT INTO public."JoineryEntry" VALUES (13, 2, 'Category', '3', 'Outdoors', '[[3,"ProductCategoryXref","2,3",{"productId":2,"categoryId":3,"sortOrder":4},null,"category"],[4,"ProductCategoryXref","4,3",{"productId":4,"categoryId":3,"sortOrder":1},null,"category"],[5,"ProductCategoryXref","1,3",{"productId":1,"categoryId":3,"sortOrder":2},null,"category"],[8,"ProductCategoryXref","5,3",{"productId":5,"categoryId":3,"sortOrder":3},null,"category"],[10,"Category","3",{"id":3,"name":"Outdoors"},null]]');
INSERT INTO public."JoineryEntry" VALUES (13, 3, 'Product', '5', NULL, '[[1,"ProductCategoryXref","5,1",{"productId":5,"categoryId":1,"sortOrder":1},null,"product"],[8,"ProductCategoryXref","5,3",{"productId":5,"categoryId":3,"sortOrder":3},null,"product"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 4, 'Product', '3', NULL, '[[2,"ProductCategoryXref","3,1",{"productId":3,"categoryId":1,"sortOrder":2},null,"product"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 5, 'Product', '2', NULL, '[[3,"ProductCategoryXref","2,3",{"productId":2,"categoryId":3,"sortOrder":4},null,"product"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 6, 'Product', '4', NULL, '[[4,"ProductCategoryXref","4,3",{"productId":4,"categoryId":3,"sortOrder":1},null,"product"],[6,"ProductCategoryXref","4,2",null,{"productId":4,"categoryId":2,"sortOrder":4},"product"]]');
INSERT INTO public."JoineryEntry" VALUES (13, 7, 'Product', '1', NULL, '[[5,"ProductCategoryXref","1,3",{"productId":1,"categoryId":3,"sortOrder":2},null,"product"],[7,"ProductCategoryXref","1,2",null,{"productId":1,"categoryId":2,"sortOrder":5},"product"]]');
INSERT INTO public."JoinerySignIn" VALUES ('5Pa_qmusnar7QicQzliwKhRXXKz4exUaF7D7ou26G8o', 1, '2026-12-25 14:36:20.55');
INSERT INTO public."Location" VALUES (1, 'Airport hangar');
INSERT INTO public."Location" VALUES (2, 'City hospital');
INSERT INTO public."Location" VALUES (3, 'Harbour terminal');
INSERT INTO public."Location" VALUES (4, 'Head office');
INSERT INTO public."Location" VALUES (5, 'North depot');
INSERT INTO public."Location" VALUES (6, 'Water works');
INSERT INTO public."Member" VALUES (1, 'Aiko', 'Mori');
INSERT INTO public."Member" VALUES (3, 'Lucía', 'Ortega');
INSERT INTO public."Member" VALUES (4, 'Noor', 'Haddad');
INSERT INTO public."MemberComment" VALUES (1, 1, 99, 'Author');
INSERT INTO public."MemberComment" VALUES (1, 3, 12, NULL);
INSERT INTO public."MemberComment" VALUES (4, 2, 99, 'Author');
INSERT INTO public."Product" VALUES (1, 'Camping stove');
INSERT INTO public."Product" VALUES (2, 'Cast-iron pan');
INSERT INTO public."Product" VALUES (3, 'Chef’s knife');
INSERT INTO public."Product" VALUES (4, 'Head torch');
INSERT INTO public."Product" VALUES (5, 'Vacuum flask');
INSERT INTO public."ProductCategoryXref" VALUES (3, 2, 1);
INSERT INTO public."ProductCategoryXref" VALUES (2, 2, 2);
INSERT INTO public."ProductCategoryXref" VALUES (5, 2, 3);
INSERT INTO public."ProductCategoryXref" VALUES (4, 2, 4);
INSERT INTO public."ProductCategoryXref" VALUES (1, 2, 5);
INSERT INTO public."Recipe" VALUES (1, 'Béchamel');
INSERT INTO public."Recipe" VALUES (2, 'Fresh pasta');
INSERT INTO public."Recipe" VALUES (3, 'Lasagne');
INSERT INTO public."Recipe" VALUES (4, 'Macaroni cheese');
INSERT INTO public."Recipe" VALUES (5, 'Ragù');
INSERT INTO public."Recipe" VALUES (6, 'Roux');
INSERT INTO public."Recipe" VALUES (7, 'Tomato sauce');
INSERT INTO public."Student" VALUES (1, 'Chloé Martin');
INSERT INTO public."Student" VALUES (2, 'Dev Patel');
INSERT INTO public."Student" VALUES (3, 'Ingrid Solberg');
INSERT INTO public."Student" VALUES (4, 'Kwame Boateng');
INSERT INTO public."Tech" VALUES (1, 'Amara Okafor');
INSERT INTO public."Tech" VALUES (2, 'Jonas Lindqvist');
INSERT INTO public."Tech" VALUES (3, 'Mei Tanaka');
INSERT INTO public."Tech" VALUES (4, 'Rafael Duarte');
INSERT INTO public."Tech" VALUES (5, 'Sofia Marchetti');
INSERT INTO public."Tech" VALUES (6, 'Ines O’Neill');
INSERT INTO public."TechsLocations" VALUES (1, 2, 4, '4120');
INSERT INTO public."TechsLocations" VALUES (1, 4, 2, '0042');
INSERT INTO public."TechsLocations" VALUES (1, 6, 1, NULL);
INSERT INTO public."TechsLocations" VALUES (2, 1, 1, '7731');
INSERT INTO public."TechsLocations" VALUES (2, 5, 4, '2205');
INSERT INTO public."TechsLocations" VALUES (3, 2, 3, '4188');
INSERT INTO public."TechsLocations" VALUES (3, 4, 3, '0107');
INSERT INTO public."TechsLocations" VALUES (4, 3, 2, '5560');
INSERT INTO public."TechsLocations" VALUES (6, 4, 2, '4711');
INSERT INTO public."_CourseToInstructor" VALUES (1, 1);
INSERT INTO public."_CourseToInstructor" VALUES (3, 1);
INSERT INTO public."_CourseToInstructor" VALUES (2, 2);
INSERT INTO public."_CourseToInstructor" VALUES (1, 3);
INSERT INTO public."_CourseToInstructor" VALUES (4, 3);
INSERT INTO public."_CourseToInstructor" VALUES (5, 1);
INSERT INTO public."_CourseToInstructor" VALUES (5, 3);
INSERT INTO public."_Friends" VALUES (4, 1);
INSERT INTO public."_Friends" VALUES (1, 4);
INSERT INTO public."_Friends" VALUES (4, 3);
INSERT INTO public."_Friends" VALUES (3, 4);
INSERT INTO public."_JobPostToJobTag" VALUES (1, 10);
INSERT INTO public."_JobPostToJobTag" VALUES (2, 4);
INSERT INTO public."_JobPostToJobTag" VALUES (2, 6);
INSERT INTO public."_JobPostToJobTag" VALUES (2, 10);
INSERT INTO public."_JobPostToJobTag" VALUES (3, 2);
INSERT INTO public."_JobPostToJobTag" VALUES (3, 8);
INSERT INTO public."_JobPostToJobTag" VALUES (3, 10);
INSERT INTO public."_JobPostToJobTag" VALUES (4, 5);
INSERT INTO public."_JobPostToJobTag" VALUES (4, 8);
INSERT INTO public."_JobPostToJobTag" VALUES (5, 2);
INSERT INTO public."_JobPostToJobTag" VALUES (5, 4);
INSERT INTO public."_JobPostToJobTag" VALUES (5, 5);
INSERT INTO public."_JobPostToJobTag" VALUES (6, 3);
INSERT INTO public."_JobPostToJobTag" VALUES (6, 4);
INSERT INTO public."_JobPostToJobTag" VALUES (6, 7);
INSERT INTO public."_JobPostToJobTag" VALUES (7, 6);
INSERT INTO public."_JobPostToJobTag" VALUES (7, 7);
INSERT INTO public."_JobPostToJobTag" VALUES (8, 2);
INSERT INTO public."_JobPostToJobTag" VALUES (8, 7);
INSERT INTO public."_JobPostToJobTag" VALUES (8, 8);
INSERT INTO public."_JobPostToJobTag" VALUES (10, 1);
INSERT INTO public."_JobPostToJobTag" VALUES (10, 3);
INSERT INTO public."_JobPostToJobTag" VALUES (10, 11);
INSERT INTO public."_JobPostToJobTag" VALUES (1, 11);
INSERT INTO public."_JobPostToJobTag" VALUES (4, 15);
INSERT INTO public."_JobPostToJobTag" VALUES (5, 15);
INSERT INTO public."_RecipeParts" VALUES (1, 6);
INSERT INTO public."_RecipeParts" VALUES (5, 7);
INSERT INTO public."_RecipeParts" VALUES (3, 1);
INSERT INTO public."_RecipeParts" VALUES (3, 2);
INSERT INTO public."_RecipeParts" VALUES (3, 5);
INSERT INTO public."_RecipeParts" VALUES (4, 1);
INSERT INTO public._prisma_migrations VALUES ('0c9eca2c-2156-4116-aa86-c84497e2c022', 'd1d7b5be269afb6f3fa3a666e6b44bbb669bae7a994f0f933cd5765eba443f97', '2026-12-25 02:36:15.410628+00', '20261218212418_init', NULL, NULL, '2026-12-25 02:36:15.409278+00', 1);
INSERT INTO public._prisma_migrations VALUES ('b1894976-e5a3-4ab4-ac0b-419a0f0492ca', '014519e389ac41d792941ec344117a13d4b46474e65fe90af43b00091763e39d', '2026-12-25 02:36:15.500817+00', '20261218224455_accounts_and_history', NULL, NULL, '2026-12-25 02:36:15.499604+00', 1);
SELECT pg_catalog.setval('public."Category_id_seq"', 3, true);
SELECT pg_catalog.setval('public."City_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Comment_id_seq"', 3, true);
SELECT pg_catalog.setval('public."Course_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Employer_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Instructor_id_seq"', 3, true);
SELECT pg_catalog.setval('public."JobPost_id_seq"', 10, true);
SELECT pg_catalog.setval('public."JobTag_id_seq"', 16, true);
SELECT pg_catalog.setval('public."Job_id_seq"', 4, true);
SELECT pg_catalog.setval('public."JoineryAccount_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryAttempt_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryChange_id_seq"', 13, true);
SELECT pg_catalog.setval('public."Location_id_seq"', 6, true);
SELECT pg_catalog.setval('public."Member_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Product_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Recipe_id_seq"', 7, true);
SELECT pg_catalog.setval('public."Student_id_seq"', 4, true);
SELECT pg_catalog.setval('public."Tech_id_seq"', 6, true);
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
