CREATE TABLE "Sandbox" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "name" TEXT NOT NULL,
    "settings" TEXT NOT NULL,
    "keys" TEXT NOT NULL,
    "seedHash" TEXT NOT NULL,
    "clockOffsetMs" BIGINT NOT NULL,
    "revision" INTEGER NOT NULL,
    "catalogRevision" INTEGER NOT NULL,
    "createdAt" DATETIME NOT NULL,
    "lastUsedAt" DATETIME NOT NULL
);
CREATE UNIQUE INDEX "Sandbox_name_key" ON "Sandbox"("name");

CREATE TABLE "Policy" (
    "sandboxId" TEXT NOT NULL PRIMARY KEY REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "data" TEXT NOT NULL
);

CREATE TABLE "Product" (
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "id" TEXT NOT NULL,
    "position" INTEGER NOT NULL,
    "data" TEXT NOT NULL,
    PRIMARY KEY ("sandboxId", "id")
);

CREATE TABLE "Stock" (
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "itemId" TEXT NOT NULL,
    "quantity" INTEGER NOT NULL,
    PRIMARY KEY ("sandboxId", "itemId")
);

CREATE TABLE "Resource" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "id" TEXT NOT NULL,
    "kind" TEXT NOT NULL,
    "version" INTEGER NOT NULL,
    "state" TEXT NOT NULL,
    "search" TEXT NOT NULL,
    "data" TEXT NOT NULL,
    "dueAt" DATETIME,
    "updatedAt" DATETIME NOT NULL
);
CREATE UNIQUE INDEX "Resource_id_key" ON "Resource"("id");
CREATE INDEX "Resource_sandboxId_kind_seq_search_idx" ON "Resource"("sandboxId", "kind", "seq", "search");
CREATE INDEX "Resource_sandboxId_kind_state_seq_dueAt_idx" ON "Resource"("sandboxId", "kind", "state", "seq", "dueAt");
CREATE INDEX "Resource_sandboxId_updatedAt_idx" ON "Resource"("sandboxId", "updatedAt");
CREATE INDEX "Resource_state_idx" ON "Resource"("state");

CREATE TABLE "IdempotencyRecord" (
    "id" TEXT NOT NULL PRIMARY KEY,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "fingerprint" TEXT NOT NULL,
    "reply" TEXT NOT NULL,
    "expiresAt" DATETIME NOT NULL
);
CREATE INDEX "IdempotencyRecord_sandboxId_expiresAt_idx" ON "IdempotencyRecord"("sandboxId", "expiresAt");

CREATE TABLE "Scenario" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "id" TEXT NOT NULL,
    "data" TEXT NOT NULL,
    "seen" INTEGER NOT NULL,
    "spent" BOOLEAN NOT NULL
);
CREATE UNIQUE INDEX "Scenario_id_key" ON "Scenario"("id");
CREATE INDEX "Scenario_sandboxId_spent_idx" ON "Scenario"("sandboxId", "spent");

CREATE TABLE "JournalEntry" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "id" TEXT NOT NULL,
    "transport" TEXT NOT NULL,
    "operation" TEXT,
    "status" INTEGER NOT NULL,
    "failed" BOOLEAN NOT NULL,
    "resourceId" TEXT,
    "scenario" TEXT,
    "at" DATETIME NOT NULL,
    "data" TEXT NOT NULL
);
CREATE INDEX "JournalEntry_sandboxId_seq_idx" ON "JournalEntry"("sandboxId", "seq");

CREATE TABLE "Webhook" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "id" TEXT NOT NULL,
    "orderId" TEXT NOT NULL,
    "state" TEXT NOT NULL,
    "attempts" INTEGER NOT NULL,
    "dueAt" DATETIME,
    "data" TEXT NOT NULL
);
CREATE UNIQUE INDEX "Webhook_id_key" ON "Webhook"("id");
CREATE INDEX "Webhook_sandboxId_seq_idx" ON "Webhook"("sandboxId", "seq");
CREATE INDEX "Webhook_dueAt_idx" ON "Webhook"("dueAt");

CREATE TABLE "Document" (
    "seq" INTEGER NOT NULL PRIMARY KEY AUTOINCREMENT,
    "sandboxId" TEXT NOT NULL REFERENCES "Sandbox"("id") ON DELETE CASCADE,
    "kind" TEXT NOT NULL,
    "key" TEXT NOT NULL,
    "data" TEXT NOT NULL,
    "expiresAt" DATETIME
);
CREATE UNIQUE INDEX "Document_sandboxId_kind_key_key" ON "Document"("sandboxId", "kind", "key");
