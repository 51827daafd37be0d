-- AlterTable
ALTER TABLE "api_keys" ADD COLUMN     "dataset_ids" TEXT[] DEFAULT ARRAY[]::TEXT[],
ADD COLUMN     "expires_at" TIMESTAMPTZ(3);

-- AlterTable
ALTER TABLE "audit_events" ADD COLUMN     "erased_by" INTEGER;

-- AlterTable
ALTER TABLE "dataset_versions" ADD COLUMN     "base_number" INTEGER,
ADD COLUMN     "upload_digest" TEXT;

-- AlterTable
ALTER TABLE "plans" ADD COLUMN     "options" JSONB;

-- AlterTable
ALTER TABLE "runs" ADD COLUMN     "mups_run_id" TEXT;

-- CreateTable
CREATE TABLE "renames" (
    "id" TEXT NOT NULL,
    "dataset_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "old_name" TEXT NOT NULL,
    "new_name" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "renames_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "withdrawals" (
    "id" TEXT NOT NULL,
    "dataset_id" TEXT NOT NULL,
    "version_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "reason" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "withdrawals_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "standards" (
    "id" TEXT NOT NULL,
    "dataset_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "attributes" TEXT[],
    "threshold" BIGINT,
    "threshold_rate" DOUBLE PRECISION,
    "max_level" INTEGER,
    "rationale" TEXT NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "standards_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "populations" (
    "id" TEXT NOT NULL,
    "dataset_id" TEXT NOT NULL,
    "number" INTEGER NOT NULL,
    "source" TEXT NOT NULL,
    "floor" DOUBLE PRECISION NOT NULL,
    "tables" JSONB NOT NULL,
    "author" TEXT NOT NULL,
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "populations_pkey" PRIMARY KEY ("id")
);

-- CreateTable
CREATE TABLE "population_blocks" (
    "population_id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "data" BYTEA NOT NULL,

    CONSTRAINT "population_blocks_pkey" PRIMARY KEY ("population_id","position")
);

-- CreateTable
CREATE TABLE "receipts" (
    "request" TEXT NOT NULL,
    "step" TEXT NOT NULL,
    "content" TEXT,
    "sealed" BYTEA,
    "dataset_names" TEXT[],
    "created_at" TIMESTAMPTZ(3) NOT NULL,

    CONSTRAINT "receipts_pkey" PRIMARY KEY ("request","step")
);

-- CreateIndex
CREATE INDEX "renames_old_name_idx" ON "renames"("old_name");

-- CreateIndex
CREATE UNIQUE INDEX "renames_dataset_id_number_key" ON "renames"("dataset_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "withdrawals_version_id_key" ON "withdrawals"("version_id");

-- CreateIndex
CREATE INDEX "withdrawals_dataset_id_idx" ON "withdrawals"("dataset_id");

-- CreateIndex
CREATE UNIQUE INDEX "standards_dataset_id_number_key" ON "standards"("dataset_id", "number");

-- CreateIndex
CREATE UNIQUE INDEX "populations_dataset_id_number_key" ON "populations"("dataset_id", "number");

-- CreateIndex
CREATE INDEX "receipts_created_at_idx" ON "receipts"("created_at");

-- CreateIndex
CREATE INDEX "audit_events_action_sequence_idx" ON "audit_events"("action", "sequence");

-- AddForeignKey
ALTER TABLE "renames" ADD CONSTRAINT "renames_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "withdrawals" ADD CONSTRAINT "withdrawals_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "withdrawals" ADD CONSTRAINT "withdrawals_version_id_fkey" FOREIGN KEY ("version_id") REFERENCES "dataset_versions"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "standards" ADD CONSTRAINT "standards_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "populations" ADD CONSTRAINT "populations_dataset_id_fkey" FOREIGN KEY ("dataset_id") REFERENCES "datasets"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- AddForeignKey
ALTER TABLE "population_blocks" ADD CONSTRAINT "population_blocks_population_id_fkey" FOREIGN KEY ("population_id") REFERENCES "populations"("id") ON DELETE RESTRICT ON UPDATE CASCADE;

-- The rest is what Prisma's schema cannot describe.

ALTER TABLE "population_blocks" ALTER COLUMN "data" SET STORAGE EXTERNAL;

-- The one exception to append-only: a transaction that says that it is erasing may delete records and empty events.
CREATE OR REPLACE FUNCTION "refuse_change"() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
    IF current_setting('lacuna.erasing', true) = 'on'
        AND TG_OP = (CASE TG_TABLE_NAME WHEN 'audit_events' THEN 'UPDATE' ELSE 'DELETE' END) THEN
        RETURN NULL;
    END IF;
    RAISE EXCEPTION '% is append-only: % is refused', TG_TABLE_NAME, TG_OP USING ERRCODE = 'restrict_violation';
END;
$$;

CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "renames"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_change"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "withdrawals"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_change"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "standards"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_change"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "populations"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_change"();
CREATE TRIGGER "append_only" BEFORE UPDATE OR DELETE OR TRUNCATE ON "population_blocks"
    FOR EACH STATEMENT EXECUTE FUNCTION "refuse_change"();
