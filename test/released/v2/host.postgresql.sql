CREATE TYPE public."Stage" AS ENUM (
    'THROWN',
    'for sale',
    'SOLD'
);
CREATE TABLE public."Audit" (
    id integer NOT NULL,
    who text NOT NULL,
    what text NOT NULL
);
CREATE SEQUENCE public."Audit_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Audit_id_seq" OWNED BY public."Audit".id;
CREATE TABLE public."Firing" (
    "pieceId" integer NOT NULL,
    "kilnId" integer NOT NULL,
    at timestamp(3) without time zone NOT NULL,
    degrees integer
);
CREATE TABLE public."Glaze" (
    id integer NOT NULL,
    name text NOT NULL,
    retired boolean DEFAULT false NOT NULL,
    "basedOnId" integer
);
CREATE SEQUENCE public."Glaze_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Glaze_id_seq" OWNED BY public."Glaze".id;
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
CREATE TABLE public."Kiln" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Kiln_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Kiln_id_seq" OWNED BY public."Kiln".id;
CREATE TABLE public."Note" (
    id integer NOT NULL,
    text text NOT NULL,
    "deletedAt" timestamp(3) without time zone,
    "pieceId" integer NOT NULL
);
CREATE SEQUENCE public."Note_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Note_id_seq" OWNED BY public."Note".id;
CREATE TABLE public."Piece" (
    id integer NOT NULL,
    name text NOT NULL,
    code text,
    stage public."Stage" DEFAULT 'THROWN'::public."Stage" NOT NULL,
    weight double precision,
    price numeric(65,30),
    cost integer,
    serial bigint,
    "foodSafe" boolean DEFAULT false NOT NULL,
    marks jsonb,
    "thrownOn" timestamp(3) without time zone,
    "updatedAt" timestamp(3) without time zone NOT NULL,
    "studioId" integer NOT NULL,
    "potterId" text NOT NULL
);
CREATE SEQUENCE public."Piece_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Piece_id_seq" OWNED BY public."Piece".id;
CREATE TABLE public."Potter" (
    id text NOT NULL,
    name text NOT NULL,
    "passwordHash" text,
    "studioId" integer NOT NULL
);
CREATE TABLE public."Shop" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Shop_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Shop_id_seq" OWNED BY public."Shop".id;
CREATE TABLE public."Stock" (
    "pieceId" integer NOT NULL,
    "shopId" integer NOT NULL,
    copies integer NOT NULL
);
CREATE TABLE public."Studio" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Studio_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Studio_id_seq" OWNED BY public."Studio".id;
CREATE TABLE public."_GlazeToPiece" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
ALTER TABLE ONLY public."Audit" ALTER COLUMN id SET DEFAULT nextval('public."Audit_id_seq"'::regclass);
ALTER TABLE ONLY public."Glaze" ALTER COLUMN id SET DEFAULT nextval('public."Glaze_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAccount" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAccount_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAttempt" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAttempt_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryChange" ALTER COLUMN id SET DEFAULT nextval('public."JoineryChange_id_seq"'::regclass);
ALTER TABLE ONLY public."Kiln" ALTER COLUMN id SET DEFAULT nextval('public."Kiln_id_seq"'::regclass);
ALTER TABLE ONLY public."Note" ALTER COLUMN id SET DEFAULT nextval('public."Note_id_seq"'::regclass);
ALTER TABLE ONLY public."Piece" ALTER COLUMN id SET DEFAULT nextval('public."Piece_id_seq"'::regclass);
ALTER TABLE ONLY public."Shop" ALTER COLUMN id SET DEFAULT nextval('public."Shop_id_seq"'::regclass);
ALTER TABLE ONLY public."Studio" ALTER COLUMN id SET DEFAULT nextval('public."Studio_id_seq"'::regclass);
INSERT INTO public."Audit" VALUES (1, 'olga', '4 rows');
INSERT INTO public."Audit" VALUES (2, 'olga', '1 rows');
INSERT INTO public."Audit" VALUES (3, 'olga', '5 rows');
INSERT INTO public."Audit" VALUES (4, 'olga', '1 rows');
INSERT INTO public."Audit" VALUES (5, 'olga', '1 rows');
INSERT INTO public."Audit" VALUES (6, 'olga', '1 rows');
INSERT INTO public."Audit" VALUES (7, 'olga', '6 rows');
INSERT INTO public."Audit" VALUES (9, 'olga', '3 rows');
INSERT INTO public."Audit" VALUES (11, 'olga', '4 rows');
INSERT INTO public."Audit" VALUES (14, 'olga', '14 rows');
INSERT INTO public."Audit" VALUES (17, 'olga', '12 rows');
INSERT INTO public."Firing" VALUES (1, 1, '2025-06-01 09:00:00', 1300);
INSERT INTO public."Firing" VALUES (6, 1, '2025-06-01 09:00:00', 1300);
INSERT INTO public."Firing" VALUES (2, 2, '2025-07-02 09:00:00.25', 1000);
INSERT INTO public."Glaze" VALUES (1, 'Celadon', false, NULL);
INSERT INTO public."Glaze" VALUES (2, 'Tenmoku', false, NULL);
INSERT INTO public."Glaze" VALUES (4, 'Lead white', true, NULL);
INSERT INTO public."Glaze" VALUES (5, 'Shino', false, NULL);
INSERT INTO public."JoineryAccount" VALUES (1, 'ada', 'admin', 'scrypt$32768$8$3$0Tzhfrfc7ZpBDKVT6/wEWw==$s2TrtkG+W5it5mGQIspfgg2tmxp7Gq3zdRiMWDklW7U=');
INSERT INTO public."JoineryChange" VALUES (1, '2026-12-25 02:36:28.254', 'olga', NULL, true, NULL, 'n2cM5t0oqk7W7-wllAIg8rcVf0wYdUnLI-II4-EL6Hc', '1');
INSERT INTO public."JoineryChange" VALUES (2, '2026-12-25 02:36:28.328', 'olga', NULL, true, NULL, 'B_rz5IyqfN-ZxachRVFN-ERp1tHfHw7JFtRqqMNyJKU', 'cmy2dpyqu0000dq7d111e5lna');
INSERT INTO public."JoineryChange" VALUES (3, '2026-12-25 02:36:28.432', 'olga', NULL, true, NULL, 'Z8fU3bSfG4PfNEJ4xgg6RGbD2gKLgnPQILdCOMG3ZyI', '4');
INSERT INTO public."JoineryChange" VALUES (4, '2026-12-25 02:36:28.486', 'olga', NULL, true, NULL, 'c2k_Ue-tjm9ig4TIHDovZoTLlHct3VCPvekK5O966H4', '1');
INSERT INTO public."JoineryChange" VALUES (5, '2026-12-25 02:36:28.6', 'olga', NULL, true, NULL, 'eJXGE1Oy8RsXaibGjxiAO3jaTL5uUR1TO7CZ1qNCzho', '2');
INSERT INTO public."JoineryChange" VALUES (6, '2026-12-25 02:36:28.662', 'olga', NULL, true, 5, 'adYQD3We7xMjdsWExXfwDocfPqG6XkPV81OZi5LM4_k', '2');
INSERT INTO public."JoineryChange" VALUES (7, '2026-12-25 02:36:28.802', 'olga', NULL, true, NULL, '-LeuYN0Kuisf-tn9V0pm-M_hSNLq0h4h7AhZhbCHH-0', '6');
INSERT INTO public."JoineryChange" VALUES (8, '2026-12-25 02:36:28.993', 'olga', 'imported a file into Pieces (2 pieces added, 0 changed, 0 left alone; 1 link added, 0 changed, 0 removed, 0 left alone)', true, NULL, 'CERgD8q3v9JfqmDqCa4ESCllhUzbfUNhM0fgyPEgOpM', NULL);
INSERT INTO public."JoineryChange" VALUES (9, '2026-12-25 02:36:29.167', 'olga', 'ran “Mark as sold” on 1 piece', true, NULL, 'bsZb52e9uBBoILgODQvRbnX7MxypISOo2agBsX5CO8k', '%action:Piece.sell');
INSERT INTO public."JoineryChange" VALUES (12, '2026-12-25 02:36:29.655', 'olga', 'merged “Bowl (again)” into “Bowl”', true, NULL, '_-iWTpZGM8rkSyn9Lpqd1_RvwLNvNks62vdOvz75rus', '%action:%merge');
INSERT INTO public."JoineryChange" VALUES (15, '2026-12-25 02:36:29.988', 'olga', 'merged “Shino” and “Shino, thicker” into “Shino, thick”', true, NULL, 'N-8O-8ab-RfjfWBZG7QMQQFBwBWou5uRQZxvwbC8NUk', '%action:%merge');
INSERT INTO public."JoineryEntry" VALUES (1, 0, 'Piece', '1', NULL, '[[0,"Piece","1",{"id":1,"weight":"640.5","serial":"4503599627370497","foodSafe":true,"marks":["BL"],"thrownOn":"2025-05-05T00:00:00.000Z","updatedAt":"2026-01-01T10:00:00.000Z"},{"id":1,"weight":"655","serial":"9007199254740993","foodSafe":false,"marks":["SI"],"thrownOn":"2025-05-06T00:00:00.000Z","updatedAt":"2026-12-25T02:36:28.187Z"}],[1,"_GlazeToPiece","3,1",null,{"A":3,"B":1},"B"],[2,"Stock","1,2",null,{"pieceId":1,"shopId":2,"copies":5},"piece"],[3,"Firing","1,1,2025-06-01T09:00:00.000Z",{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1280},{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1300},"piece"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 1, 'Glaze', '3', NULL, '[[1,"_GlazeToPiece","3,1",null,{"A":3,"B":1},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 2, 'Shop', '2', NULL, '[[2,"Stock","1,2",null,{"pieceId":1,"shopId":2,"copies":5},"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (1, 3, 'Kiln', '1', NULL, '[[3,"Firing","1,1,2025-06-01T09:00:00.000Z",{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1280},{"pieceId":1,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1300},"kiln"]]');
INSERT INTO public."JoineryEntry" VALUES (2, 0, 'Potter', 'cmy2dpyqu0000dq7d111e5lna', NULL, '[[0,"Potter","cmy2dpyqu0000dq7d111e5lna",null,{"id":"cmy2dpyqu0000dq7d111e5lna","name":"Shoji","studioId":1}]]');
INSERT INTO public."JoineryEntry" VALUES (3, 0, 'Piece', '4', 'Jug', '[[0,"Stock","4,2",{"pieceId":4,"shopId":2,"copies":1},null,"piece"],[1,"Firing","4,2,2025-07-03T09:00:00.000Z",{"pieceId":4,"kilnId":2,"at":"2025-07-03T09:00:00.000Z","degrees":null},null,"piece"],[3,"_GlazeToPiece","1,4",{"A":1,"B":4},null,"B"],[4,"Piece","4",{"id":4,"name":"Jug","code":null,"stage":"THROWN","weight":null,"price":null,"cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-01-01T10:00:00.000Z","studioId":1,"potterId":"p1"},null]]');
INSERT INTO public."JoineryEntry" VALUES (3, 1, 'Shop', '2', NULL, '[[0,"Stock","4,2",{"pieceId":4,"shopId":2,"copies":1},null,"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (3, 2, 'Kiln', '2', NULL, '[[1,"Firing","4,2,2025-07-03T09:00:00.000Z",{"pieceId":4,"kilnId":2,"at":"2025-07-03T09:00:00.000Z","degrees":null},null,"kiln"]]');
INSERT INTO public."JoineryEntry" VALUES (3, 3, 'Note', '3', 'Cracked', '[[2,"Note","3",{"id":3,"text":"Cracked","deletedAt":null,"pieceId":4},null]]');
INSERT INTO public."JoineryEntry" VALUES (3, 4, 'Glaze', '1', NULL, '[[3,"_GlazeToPiece","1,4",{"A":1,"B":4},null,"A"]]');
INSERT INTO public."JoineryEntry" VALUES (4, 0, 'Note', '1', NULL, '[[0,"Note","1",{"id":1,"deletedAt":null},{"id":1,"deletedAt":"2026-12-25T02:36:28.483Z"}]]');
INSERT INTO public."JoineryEntry" VALUES (5, 0, 'Kiln', '2', NULL, '[[0,"Kiln","2",{"id":2,"name":"Electric"},{"id":2,"name":"Gas"}]]');
INSERT INTO public."JoineryEntry" VALUES (6, 0, 'Kiln', '2', NULL, '[[0,"Kiln","2",{"id":2,"name":"Gas"},{"id":2,"name":"Electric"}]]');
INSERT INTO public."JoineryEntry" VALUES (7, 0, 'Piece', '6', NULL, '[[0,"Piece","6",null,{"id":6,"name":"Small teapot","code":"T-2","stage":"FOR_SALE","weight":"655","price":"85.5","cost":30,"serial":"9007199254740993","foodSafe":false,"marks":["SI"],"thrownOn":"2025-05-06T00:00:00.000Z","updatedAt":"2026-12-25T02:36:28.768Z","studioId":1,"potterId":"p1"}],[1,"_GlazeToPiece","1,6",null,{"A":1,"B":6},"B"],[2,"_GlazeToPiece","3,6",null,{"A":3,"B":6},"B"],[3,"Stock","6,1",null,{"pieceId":6,"shopId":1,"copies":3},"piece"],[4,"Stock","6,2",null,{"pieceId":6,"shopId":2,"copies":5},"piece"],[5,"Firing","6,1,2025-06-01T09:00:00.000Z",null,{"pieceId":6,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1300},"piece"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 1, 'Glaze', '1', NULL, '[[1,"_GlazeToPiece","1,6",null,{"A":1,"B":6},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 2, 'Glaze', '3', NULL, '[[2,"_GlazeToPiece","3,6",null,{"A":3,"B":6},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 3, 'Shop', '1', NULL, '[[3,"Stock","6,1",null,{"pieceId":6,"shopId":1,"copies":3},"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 4, 'Shop', '2', NULL, '[[4,"Stock","6,2",null,{"pieceId":6,"shopId":2,"copies":5},"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (7, 5, 'Kiln', '1', NULL, '[[5,"Firing","6,1,2025-06-01T09:00:00.000Z",null,{"pieceId":6,"kilnId":1,"at":"2025-06-01T09:00:00.000Z","degrees":1300},"kiln"]]');
INSERT INTO public."JoineryEntry" VALUES (8, 0, 'Piece', '9', NULL, '[[0,"Piece","9",null,{"id":9,"name":"Mug","code":"M-1","stage":"THROWN","weight":null,"price":"12.5","cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-12-25T02:36:28.980Z","studioId":1,"potterId":"p1"}],[2,"_GlazeToPiece","2,9",null,{"A":2,"B":9},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (8, 1, 'Piece', '10', NULL, '[[1,"Piece","10",null,{"id":10,"name":"Plate","code":"P-1","stage":"THROWN","weight":null,"price":null,"cost":null,"serial":null,"foodSafe":false,"marks":null,"thrownOn":null,"updatedAt":"2026-12-25T02:36:28.980Z","studioId":1,"potterId":"p1"}]]');
INSERT INTO public."JoineryEntry" VALUES (8, 2, 'Glaze', '2', NULL, '[[2,"_GlazeToPiece","2,9",null,{"A":2,"B":9},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (9, 0, 'Piece', '1', NULL, '[[0,"Piece","1",{"id":1,"stage":"FOR_SALE","price":"85.5","updatedAt":"2026-12-25T02:36:28.187Z"},{"id":1,"stage":"SOLD","price":"80","updatedAt":"2026-12-25T02:36:29.150Z"}],[2,"Stock","1,1",{"pieceId":1,"shopId":1,"copies":3},null,"piece"],[3,"Stock","1,2",{"pieceId":1,"shopId":2,"copies":5},null,"piece"]]');
INSERT INTO public."JoineryEntry" VALUES (9, 1, 'Note', '5', NULL, '[[1,"Note","5",null,{"id":5,"text":"Sold to Mr Leach","deletedAt":null,"pieceId":1}]]');
INSERT INTO public."JoineryEntry" VALUES (9, 2, 'Shop', '1', NULL, '[[2,"Stock","1,1",{"pieceId":1,"shopId":1,"copies":3},null,"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (9, 3, 'Shop', '2', NULL, '[[3,"Stock","1,2",{"pieceId":1,"shopId":2,"copies":5},null,"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 0, 'Piece', '2', NULL, '[[0,"Piece","2",{"id":2},{"id":2}],[3,"Stock","2,1",{"pieceId":2,"shopId":1,"copies":4},{"pieceId":2,"shopId":1,"copies":9},"piece"],[4,"Stock","2,2",null,{"pieceId":2,"shopId":2,"copies":2},"piece"],[6,"Firing","2,2,2025-07-02T09:00:00.250Z",null,{"pieceId":2,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","degrees":1000},"piece"],[11,"_GlazeToPiece","2,2",null,{"A":2,"B":2},"B"],[12,"_GlazeToPiece","6,2",null,{"A":6,"B":2},"B"],[14,"Piece","2",{"id":2,"code":"B-1","serial":null,"marks":null,"thrownOn":null,"updatedAt":"2026-01-01T10:00:00.000Z"},{"id":2,"code":"B-2","serial":"7","marks":["x"],"thrownOn":"2025-06-06T00:00:00.000Z","updatedAt":"2026-12-25T02:36:29.639Z"}]]');
INSERT INTO public."JoineryEntry" VALUES (12, 1, 'Piece', '3', 'Bowl (again)', '[[1,"Stock","3,1",{"pieceId":3,"shopId":1,"copies":9},null,"piece"],[2,"Stock","3,2",{"pieceId":3,"shopId":2,"copies":2},null,"piece"],[5,"Firing","3,2,2025-07-02T09:00:00.250Z",{"pieceId":3,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","degrees":1000},null,"piece"],[8,"_GlazeToPiece","3,3",{"A":3,"B":3},null,"B"],[9,"_GlazeToPiece","2,3",{"A":2,"B":3},null,"B"],[10,"_GlazeToPiece","6,3",{"A":6,"B":3},null,"B"],[13,"Piece","3",{"id":3,"name":"Bowl (again)","code":"B-2","stage":"THROWN","weight":null,"price":null,"cost":null,"serial":"7","foodSafe":false,"marks":["x"],"thrownOn":"2025-06-06T00:00:00.000Z","updatedAt":"2026-01-01T10:00:00.000Z","studioId":1,"potterId":"p1"},null]]');
INSERT INTO public."JoineryEntry" VALUES (12, 2, 'Shop', '1', NULL, '[[1,"Stock","3,1",{"pieceId":3,"shopId":1,"copies":9},null,"shop"],[3,"Stock","2,1",{"pieceId":2,"shopId":1,"copies":4},{"pieceId":2,"shopId":1,"copies":9},"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 3, 'Shop', '2', NULL, '[[2,"Stock","3,2",{"pieceId":3,"shopId":2,"copies":2},null,"shop"],[4,"Stock","2,2",null,{"pieceId":2,"shopId":2,"copies":2},"shop"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 4, 'Kiln', '2', NULL, '[[5,"Firing","3,2,2025-07-02T09:00:00.250Z",{"pieceId":3,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","degrees":1000},null,"kiln"],[6,"Firing","2,2,2025-07-02T09:00:00.250Z",null,{"pieceId":2,"kilnId":2,"at":"2025-07-02T09:00:00.250Z","degrees":1000},"kiln"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 5, 'Note', '2', NULL, '[[7,"Note","2",{"id":2,"pieceId":3},{"id":2,"pieceId":2}]]');
INSERT INTO public."JoineryEntry" VALUES (12, 6, 'Glaze', '3', NULL, '[[8,"_GlazeToPiece","3,3",{"A":3,"B":3},null,"A"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 7, 'Glaze', '2', NULL, '[[9,"_GlazeToPiece","2,3",{"A":2,"B":3},null,"A"],[11,"_GlazeToPiece","2,2",null,{"A":2,"B":2},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (12, 8, 'Glaze', '6', NULL, '[[10,"_GlazeToPiece","6,3",{"A":6,"B":3},null,"A"],[12,"_GlazeToPiece","6,2",null,{"A":6,"B":2},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 0, 'Glaze', '5', NULL, '[[10000000,"Glaze","5",{"id":5},{"id":5}],[10000001,"Glaze","5",{"id":5,"basedOnId":3},{"id":5,"basedOnId":null}],[10000006,"_GlazeToPiece","5,1",null,{"A":5,"B":1},"A"],[10000007,"_GlazeToPiece","5,2",null,{"A":5,"B":2},"A"],[10000008,"_GlazeToPiece","5,6",null,{"A":5,"B":6},"A"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 1, 'Glaze', '6', NULL, '[[10000002,"Glaze","6",{"id":6,"basedOnId":5},{"id":6,"basedOnId":null}],[10000009,"_GlazeToPiece","6,2",{"A":6,"B":2},null,"A"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 2, 'Glaze', '3', NULL, '[[10000003,"_GlazeToPiece","3,1",{"A":3,"B":1},null,"A"],[10000004,"_GlazeToPiece","3,2",{"A":3,"B":2},null,"A"],[10000005,"_GlazeToPiece","3,6",{"A":3,"B":6},null,"A"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 3, 'Piece', '1', NULL, '[[10000003,"_GlazeToPiece","3,1",{"A":3,"B":1},null,"B"],[10000006,"_GlazeToPiece","5,1",null,{"A":5,"B":1},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 4, 'Piece', '2', NULL, '[[10000004,"_GlazeToPiece","3,2",{"A":3,"B":2},null,"B"],[10000007,"_GlazeToPiece","5,2",null,{"A":5,"B":2},"B"],[10000009,"_GlazeToPiece","6,2",{"A":6,"B":2},null,"B"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 5, 'Piece', '6', NULL, '[[10000005,"_GlazeToPiece","3,6",{"A":3,"B":6},null,"B"],[10000008,"_GlazeToPiece","5,6",null,{"A":5,"B":6},"B"]]');
INSERT INTO public."JoineryEntry" VALUES (15, 6, 'Glaze', '5', NULL, '[[20000002,"Glaze","5",{"id":5,"name":"Shino, thick"},{"id":5,"name":"Shino"}]]');
INSERT INTO public."JoineryEntry" VALUES (15, 7, 'Glaze', '3', 'Shino', '[[20000000,"Glaze","3",{"id":3,"name":"Shino","retired":false,"basedOnId":null},null]]');
INSERT INTO public."JoineryEntry" VALUES (15, 8, 'Glaze', '6', 'Shino, thicker', '[[20000001,"Glaze","6",{"id":6,"name":"Shino, thicker","retired":false,"basedOnId":null},null]]');
INSERT INTO public."Kiln" VALUES (1, 'Anagama');
INSERT INTO public."Kiln" VALUES (2, 'Electric');
INSERT INTO public."Note" VALUES (1, 'The lid is loose', '2026-12-25 02:36:28.483', 1);
INSERT INTO public."Note" VALUES (5, 'Sold to Mr Leach', NULL, 1);
INSERT INTO public."Note" VALUES (2, 'Entered twice?', NULL, 2);
INSERT INTO public."Piece" VALUES (5, 'Vase', NULL, 'THROWN', NULL, NULL, NULL, NULL, false, NULL, NULL, '2026-01-01 10:00:00', 2, 'p2');
INSERT INTO public."Piece" VALUES (6, 'Small teapot', 'T-2', 'for sale', 655, 85.500000000000000000000000000000, 30, 9007199254740993, false, '["SI"]', '2025-05-06 00:00:00', '2026-12-25 02:36:28.768', 1, 'p1');
INSERT INTO public."Piece" VALUES (9, 'Mug', 'M-1', 'THROWN', NULL, 12.500000000000000000000000000000, NULL, NULL, false, NULL, NULL, '2026-12-25 02:36:28.98', 1, 'p1');
INSERT INTO public."Piece" VALUES (10, 'Plate', 'P-1', 'THROWN', NULL, NULL, NULL, NULL, false, NULL, NULL, '2026-12-25 02:36:28.98', 1, 'p1');
INSERT INTO public."Piece" VALUES (1, 'Teapot', 'T-1', 'SOLD', 655, 80.000000000000000000000000000000, 30, 9007199254740993, false, '["SI"]', '2025-05-06 00:00:00', '2026-12-25 02:36:29.15', 1, 'p1');
INSERT INTO public."Piece" VALUES (2, 'Bowl', 'B-2', 'THROWN', 0.1, 19.990000000000000000000000000000, 7, 7, false, '["x"]', '2025-06-06 00:00:00', '2026-12-25 02:36:29.639', 1, 'p1');
INSERT INTO public."Potter" VALUES ('p1', 'Bernard', 'old hash', 1);
INSERT INTO public."Potter" VALUES ('p2', 'Lucie', NULL, 2);
INSERT INTO public."Potter" VALUES ('cmy2dpyqu0000dq7d111e5lna', 'Shoji', 'okihsam by olga', 1);
INSERT INTO public."Shop" VALUES (1, 'Harbour');
INSERT INTO public."Shop" VALUES (2, 'Market');
INSERT INTO public."Stock" VALUES (6, 1, 3);
INSERT INTO public."Stock" VALUES (6, 2, 5);
INSERT INTO public."Stock" VALUES (2, 1, 9);
INSERT INTO public."Stock" VALUES (2, 2, 2);
INSERT INTO public."Studio" VALUES (1, 'Riverside');
INSERT INTO public."Studio" VALUES (2, 'Hilltop');
INSERT INTO public."_GlazeToPiece" VALUES (1, 1);
INSERT INTO public."_GlazeToPiece" VALUES (1, 2);
INSERT INTO public."_GlazeToPiece" VALUES (1, 5);
INSERT INTO public."_GlazeToPiece" VALUES (1, 6);
INSERT INTO public."_GlazeToPiece" VALUES (2, 9);
INSERT INTO public."_GlazeToPiece" VALUES (2, 2);
INSERT INTO public."_GlazeToPiece" VALUES (5, 1);
INSERT INTO public."_GlazeToPiece" VALUES (5, 2);
INSERT INTO public."_GlazeToPiece" VALUES (5, 6);
SELECT pg_catalog.setval('public."Audit_id_seq"', 17, true);
SELECT pg_catalog.setval('public."Glaze_id_seq"', 6, true);
SELECT pg_catalog.setval('public."JoineryAccount_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryAttempt_id_seq"', 1, false);
SELECT pg_catalog.setval('public."JoineryChange_id_seq"', 15, true);
SELECT pg_catalog.setval('public."Kiln_id_seq"', 2, true);
SELECT pg_catalog.setval('public."Note_id_seq"', 5, true);
SELECT pg_catalog.setval('public."Piece_id_seq"', 10, true);
SELECT pg_catalog.setval('public."Shop_id_seq"', 2, true);
SELECT pg_catalog.setval('public."Studio_id_seq"', 2, true);
ALTER TABLE ONLY public."Audit"
    ADD CONSTRAINT "Audit_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Firing"
    ADD CONSTRAINT "Firing_pkey" PRIMARY KEY ("pieceId", "kilnId", at);
ALTER TABLE ONLY public."Glaze"
    ADD CONSTRAINT "Glaze_pkey" PRIMARY KEY (id);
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
ALTER TABLE ONLY public."Kiln"
    ADD CONSTRAINT "Kiln_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Note"
    ADD CONSTRAINT "Note_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Piece"
    ADD CONSTRAINT "Piece_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Potter"
    ADD CONSTRAINT "Potter_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Shop"
    ADD CONSTRAINT "Shop_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Stock"
    ADD CONSTRAINT "Stock_pkey" PRIMARY KEY ("pieceId", "shopId");
ALTER TABLE ONLY public."Studio"
    ADD CONSTRAINT "Studio_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."_GlazeToPiece"
    ADD CONSTRAINT "_GlazeToPiece_AB_pkey" PRIMARY KEY ("A", "B");
CREATE UNIQUE INDEX "Glaze_name_key" ON public."Glaze" USING btree (name);
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON public."JoineryAccount" USING btree (name);
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON public."JoineryChange" USING btree (submission);
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON public."JoineryChange" USING btree (undoes);
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON public."JoineryEntry" USING btree (model, key, "changeId");
CREATE INDEX "JoinerySignIn_accountId_idx" ON public."JoinerySignIn" USING btree ("accountId");
CREATE UNIQUE INDEX "Piece_code_key" ON public."Piece" USING btree (code);
CREATE INDEX "_GlazeToPiece_B_index" ON public."_GlazeToPiece" USING btree ("B");
ALTER TABLE ONLY public."Firing"
    ADD CONSTRAINT "Firing_kilnId_fkey" FOREIGN KEY ("kilnId") REFERENCES public."Kiln"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Firing"
    ADD CONSTRAINT "Firing_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES public."Piece"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Glaze"
    ADD CONSTRAINT "Glaze_basedOnId_fkey" FOREIGN KEY ("basedOnId") REFERENCES public."Glaze"(id) ON UPDATE CASCADE ON DELETE SET NULL;
ALTER TABLE ONLY public."JoineryEntry"
    ADD CONSTRAINT "JoineryEntry_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES public."JoineryChange"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."JoinerySignIn"
    ADD CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES public."JoineryAccount"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Note"
    ADD CONSTRAINT "Note_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES public."Piece"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Piece"
    ADD CONSTRAINT "Piece_potterId_fkey" FOREIGN KEY ("potterId") REFERENCES public."Potter"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."Piece"
    ADD CONSTRAINT "Piece_studioId_fkey" FOREIGN KEY ("studioId") REFERENCES public."Studio"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."Potter"
    ADD CONSTRAINT "Potter_studioId_fkey" FOREIGN KEY ("studioId") REFERENCES public."Studio"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."Stock"
    ADD CONSTRAINT "Stock_pieceId_fkey" FOREIGN KEY ("pieceId") REFERENCES public."Piece"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Stock"
    ADD CONSTRAINT "Stock_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES public."Shop"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_GlazeToPiece"
    ADD CONSTRAINT "_GlazeToPiece_A_fkey" FOREIGN KEY ("A") REFERENCES public."Glaze"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_GlazeToPiece"
    ADD CONSTRAINT "_GlazeToPiece_B_fkey" FOREIGN KEY ("B") REFERENCES public."Piece"(id) ON UPDATE CASCADE ON DELETE CASCADE;
