CREATE TYPE public."Finish" AS ENUM (
    'OILED',
    'hand waxed'
);
CREATE TABLE public."Chair" (
    id integer NOT NULL,
    name text NOT NULL,
    code text NOT NULL,
    serial bigint,
    weight double precision,
    price numeric(65,30),
    stacks boolean DEFAULT false NOT NULL,
    finish public."Finish",
    sizes jsonb,
    drawing bytea,
    launched timestamp(3) without time zone,
    "createdAt" timestamp(3) without time zone DEFAULT CURRENT_TIMESTAMP NOT NULL,
    "updatedAt" timestamp(3) without time zone NOT NULL,
    "makerId" text NOT NULL
);
CREATE TABLE public."ChairShop" (
    "chairId" integer NOT NULL,
    "shopId" integer NOT NULL,
    copies integer NOT NULL
);
CREATE SEQUENCE public."Chair_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Chair_id_seq" OWNED BY public."Chair".id;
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
CREATE TABLE public."Maker" (
    id text NOT NULL,
    name text NOT NULL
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
CREATE TABLE public."Showing" (
    "chairId" integer NOT NULL,
    "shopId" integer NOT NULL,
    at timestamp(3) without time zone NOT NULL,
    guests integer
);
CREATE TABLE public."Wood" (
    id integer NOT NULL,
    name text NOT NULL
);
CREATE SEQUENCE public."Wood_id_seq"
    AS integer
    START WITH 1
    INCREMENT BY 1
    NO MINVALUE
    NO MAXVALUE
    CACHE 1;
ALTER SEQUENCE public."Wood_id_seq" OWNED BY public."Wood".id;
CREATE TABLE public."_ChairToWood" (
    "A" integer NOT NULL,
    "B" integer NOT NULL
);
ALTER TABLE ONLY public."Chair" ALTER COLUMN id SET DEFAULT nextval('public."Chair_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAccount" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAccount_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryAttempt" ALTER COLUMN id SET DEFAULT nextval('public."JoineryAttempt_id_seq"'::regclass);
ALTER TABLE ONLY public."JoineryChange" ALTER COLUMN id SET DEFAULT nextval('public."JoineryChange_id_seq"'::regclass);
ALTER TABLE ONLY public."Shop" ALTER COLUMN id SET DEFAULT nextval('public."Shop_id_seq"'::regclass);
ALTER TABLE ONLY public."Wood" ALTER COLUMN id SET DEFAULT nextval('public."Wood_id_seq"'::regclass);
INSERT INTO public."Chair" VALUES
	(1, 'Stool', 'c1', 9007199254740993, 2.5, 120.500000000000000000000000000000, true, 'OILED', '{"w": 40}', NULL, '2024-02-29 00:00:00', '2025-01-01 10:00:00', '2026-12-19 19:42:09.075', 'm1'),
	(3, 'Bench', '077b62b5-758d-4b71-82d1-3c3d2773f154', NULL, NULL, NULL, false, NULL, NULL, NULL, NULL, '2026-12-19 19:42:09.194', '2026-12-19 19:42:09.194', 'm1');
INSERT INTO public."ChairShop" VALUES
	(1, 2, 2);
INSERT INTO public."JoineryAccount" VALUES
	(1, 'ada', 'admin', 'scrypt$32768$8$3$dXoHKzxCXFFLiQUcgtO5QA==$E6bFIRM+KLRHib5G2yGyU5i+jrX4n51ty3+MxekdgUg=');
INSERT INTO public."JoineryChange" VALUES
	(1, '2026-12-19 19:42:09.092', 'ada', NULL, true, NULL, NULL, NULL),
	(2, '2026-12-19 19:42:09.214', 'ada', NULL, true, NULL, 'xfycVsUD8rMiKe3Jk9wcRRNBNFvzmkwHCy8YaA6thmo', '3'),
	(3, '2026-12-19 19:42:09.323', 'ada', NULL, true, NULL, NULL, NULL);
INSERT INTO public."JoineryEntry" VALUES
	(1, 0, 'Chair', '1', NULL, '[[0,"Chair","1",{"id":1,"serial":null,"weight":null,"price":null,"stacks":false,"finish":null,"sizes":null,"launched":null,"updatedAt":"2025-01-01T10:00:00.000Z"},{"id":1,"serial":"9007199254740993","weight":"2.5","price":"120.5","stacks":true,"finish":"OILED","sizes":{"w":40},"launched":"2024-02-29T00:00:00.000Z","updatedAt":"2026-12-19T19:42:09.075Z"}],[1,"_ChairToWood","1,2",null,{"A":1,"B":2},"A"],[2,"Showing","1,1,2025-03-01T09:00:00.000Z",{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":4},{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":6},"chair"],[3,"ChairShop","1,2",null,{"chairId":1,"shopId":2,"copies":2},"chair"]]'),
	(1, 1, 'Wood', '2', NULL, '[[1,"_ChairToWood","1,2",null,{"A":1,"B":2},"B"]]'),
	(1, 2, 'Shop', '1', NULL, '[[2,"Showing","1,1,2025-03-01T09:00:00.000Z",{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":4},{"chairId":1,"shopId":1,"at":"2025-03-01T09:00:00.000Z","guests":6},"shop"]]'),
	(1, 3, 'Shop', '2', NULL, '[[3,"ChairShop","1,2",null,{"chairId":1,"shopId":2,"copies":2},"shop"]]'),
	(2, 0, 'Chair', '3', NULL, '[[0,"Chair","3",null,{"id":3,"name":"Bench","code":"077b62b5-758d-4b71-82d1-3c3d2773f154","serial":null,"weight":null,"price":null,"stacks":false,"finish":null,"sizes":null,"drawing":null,"launched":null,"createdAt":"2026-12-19T19:42:09.194Z","updatedAt":"2026-12-19T19:42:09.194Z","makerId":"m1"}],[1,"Showing","3,1,2026-04-01T18:30:00.000Z",null,{"chairId":3,"shopId":1,"at":"2026-04-01T18:30:00.000Z","guests":null},"chair"]]'),
	(2, 1, 'Shop', '1', NULL, '[[1,"Showing","3,1,2026-04-01T18:30:00.000Z",null,{"chairId":3,"shopId":1,"at":"2026-04-01T18:30:00.000Z","guests":null},"shop"]]'),
	(3, 0, 'Chair', '2', 'Rocker', '[[0,"ChairShop","2,1",{"chairId":2,"shopId":1,"copies":3},null,"chair"],[1,"Showing","2,2,2025-03-02T09:00:00.250Z",{"chairId":2,"shopId":2,"at":"2025-03-02T09:00:00.250Z","guests":5},null,"chair"],[2,"_ChairToWood","2,1",{"A":2,"B":1},null,"A"],[3,"Chair","2",{"id":2,"name":"Rocker","code":"c2","serial":"4503599627370497","weight":"0.1","price":"19.99","stacks":true,"finish":"HAND_WAXED","sizes":{"h":[1,2.5]},"drawing":"AP8=","launched":"2020-05-05T00:00:00.000Z","createdAt":"2025-01-02T10:00:00.000Z","updatedAt":"2026-12-19T19:42:08.389Z","makerId":"m1"},null]]'),
	(3, 1, 'Shop', '1', NULL, '[[0,"ChairShop","2,1",{"chairId":2,"shopId":1,"copies":3},null,"shop"]]'),
	(3, 2, 'Shop', '2', NULL, '[[1,"Showing","2,2,2025-03-02T09:00:00.250Z",{"chairId":2,"shopId":2,"at":"2025-03-02T09:00:00.250Z","guests":5},null,"shop"]]'),
	(3, 3, 'Wood', '1', NULL, '[[2,"_ChairToWood","2,1",{"A":2,"B":1},null,"B"]]');
INSERT INTO public."JoinerySignIn" VALUES
	('txn8gDoqk6a2aMKvsLfUk4e9xYCeA8FHn9UAD8wC9Tg', 1, '2026-12-20 07:42:08.968');
INSERT INTO public."Maker" VALUES
	('m1', 'Birch & Co');
INSERT INTO public."Shop" VALUES
	(1, 'North'),
	(2, 'South');
INSERT INTO public."Showing" VALUES
	(1, 1, '2025-03-01 09:00:00', 6),
	(3, 1, '2026-04-01 18:30:00', NULL);
INSERT INTO public."Wood" VALUES
	(1, 'Ash'),
	(2, 'Oak');
INSERT INTO public."_ChairToWood" VALUES
	(1, 2);
SELECT pg_catalog.setval('public."Chair_id_seq"', 3, true);
SELECT pg_catalog.setval('public."JoineryAccount_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryAttempt_id_seq"', 1, true);
SELECT pg_catalog.setval('public."JoineryChange_id_seq"', 3, true);
SELECT pg_catalog.setval('public."Shop_id_seq"', 2, true);
SELECT pg_catalog.setval('public."Wood_id_seq"', 2, true);
ALTER TABLE ONLY public."ChairShop"
    ADD CONSTRAINT "ChairShop_pkey" PRIMARY KEY ("chairId", "shopId");
ALTER TABLE ONLY public."Chair"
    ADD CONSTRAINT "Chair_pkey" PRIMARY KEY (id);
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
ALTER TABLE ONLY public."Maker"
    ADD CONSTRAINT "Maker_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Shop"
    ADD CONSTRAINT "Shop_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."Showing"
    ADD CONSTRAINT "Showing_pkey" PRIMARY KEY ("chairId", "shopId", at);
ALTER TABLE ONLY public."Wood"
    ADD CONSTRAINT "Wood_pkey" PRIMARY KEY (id);
ALTER TABLE ONLY public."_ChairToWood"
    ADD CONSTRAINT "_ChairToWood_AB_pkey" PRIMARY KEY ("A", "B");
CREATE UNIQUE INDEX "Chair_code_key" ON public."Chair" USING btree (code);
CREATE UNIQUE INDEX "JoineryAccount_name_key" ON public."JoineryAccount" USING btree (name);
CREATE UNIQUE INDEX "JoineryChange_submission_key" ON public."JoineryChange" USING btree (submission);
CREATE UNIQUE INDEX "JoineryChange_undoes_key" ON public."JoineryChange" USING btree (undoes);
CREATE INDEX "JoineryEntry_model_key_changeId_idx" ON public."JoineryEntry" USING btree (model, key, "changeId");
CREATE INDEX "JoinerySignIn_accountId_idx" ON public."JoinerySignIn" USING btree ("accountId");
CREATE INDEX "_ChairToWood_B_index" ON public."_ChairToWood" USING btree ("B");
ALTER TABLE ONLY public."ChairShop"
    ADD CONSTRAINT "ChairShop_chairId_fkey" FOREIGN KEY ("chairId") REFERENCES public."Chair"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."ChairShop"
    ADD CONSTRAINT "ChairShop_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES public."Shop"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Chair"
    ADD CONSTRAINT "Chair_makerId_fkey" FOREIGN KEY ("makerId") REFERENCES public."Maker"(id) ON UPDATE CASCADE ON DELETE RESTRICT;
ALTER TABLE ONLY public."JoineryEntry"
    ADD CONSTRAINT "JoineryEntry_changeId_fkey" FOREIGN KEY ("changeId") REFERENCES public."JoineryChange"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."JoinerySignIn"
    ADD CONSTRAINT "JoinerySignIn_accountId_fkey" FOREIGN KEY ("accountId") REFERENCES public."JoineryAccount"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Showing"
    ADD CONSTRAINT "Showing_chairId_fkey" FOREIGN KEY ("chairId") REFERENCES public."Chair"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."Showing"
    ADD CONSTRAINT "Showing_shopId_fkey" FOREIGN KEY ("shopId") REFERENCES public."Shop"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_ChairToWood"
    ADD CONSTRAINT "_ChairToWood_A_fkey" FOREIGN KEY ("A") REFERENCES public."Chair"(id) ON UPDATE CASCADE ON DELETE CASCADE;
ALTER TABLE ONLY public."_ChairToWood"
    ADD CONSTRAINT "_ChairToWood_B_fkey" FOREIGN KEY ("B") REFERENCES public."Wood"(id) ON UPDATE CASCADE ON DELETE CASCADE;
