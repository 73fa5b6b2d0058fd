package org.evo4j.testkit.chain;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.evo4j.Bytes;
import org.evo4j.Identifier;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.contract.DataContract;
import org.evo4j.document.Document;
import org.evo4j.document.Timestamp;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.FundsTransition.CreditWithdrawal;
import org.evo4j.funds.WithdrawalDocuments;
import org.evo4j.identity.Withdrawal;
import org.evo4j.proof.BlockInfo;
import org.evo4j.transition.DocumentAction;

/** The system contract that records withdrawals, and its documents. */
public final class Withdrawals {
    /** It has no owner, and stores every integer in 64 bits. */
    static final DataContract CONTRACT = DataContract.fromJson("""
            {"config": {"sizedIntegerTypes": false},
             "documentSchemas": {"withdrawal": {
               "type": "object",
               "creationRestrictionMode": 2,
               "properties": {
                 "transactionIndex": {"position": 0, "type": "integer", "minimum": 1},
                 "transactionSignHeight": {"position": 1, "type": "integer", "minimum": 1},
                 "amount": {"position": 2, "type": "integer", "minimum": 1000},
                 "coreFeePerByte": {"position": 3, "type": "integer", "minimum": 1, "maximum": 4294967295},
                 "pooling": {"position": 4, "type": "integer", "enum": [0, 1, 2]},
                 "outputScript": {"position": 5, "type": "array", "byteArray": true, "minItems": 23, "maxItems": 25},
                 "status": {"position": 6, "type": "integer", "enum": [0, 1, 2, 3, 4, 5]}},
               "required": ["$createdAt", "$updatedAt", "amount", "coreFeePerByte", "pooling", "outputScript", "status"],
               "additionalProperties": false,
               "indices": [
                 {"name": "identityStatus", "properties": [{"$ownerId": "asc"}, {"status": "asc"}, {"$createdAt": "asc"}]},
                 {"name": "identityRecent", "properties": [{"$ownerId": "asc"}, {"$updatedAt": "asc"}, {"status": "asc"}]},
                 {"name": "pooling",
                  "properties": [{"status": "asc"}, {"pooling": "asc"}, {"coreFeePerByte": "asc"}, {"$updatedAt": "asc"}]},
                 {"name": "transaction", "properties": [{"status": "asc"}, {"transactionIndex": "asc"}]}]}}}""").toBuilder()
            .id(FundsTransition.WITHDRAWALS)
            .ownerId(Identifier.of(new byte[Identifier.SIZE]))
            .build();

    private static final Set<Withdrawal.Status> FINAL = Set.of(Withdrawal.Status.COMPLETE, Withdrawal.Status.FAILED);

    private Withdrawals() {}

    /** Returns every record, by ascending id. */
    public static List<Withdrawal> all(State state, BlockInfo block) {
        return store(state, block).all(state).stream()
                .map(WithdrawalDocuments::read)
                .toList();
    }

    /** Moves a withdrawal on, as Platform does when Core makes progress. */
    public static State setStatus(State state, Identifier id, Withdrawal.Status status, BlockInfo block) {
        int number = WithdrawalDocuments.STATUSES.indexOf(status);
        if (number < 0) {
            throw new IllegalArgumentException("a withdrawal's status is one of " + WithdrawalDocuments.STATUSES);
        }
        DocumentStore store = store(state, block);
        Document old = store.get(state, id)
                .orElseThrow(() -> new IllegalArgumentException("withdrawal " + id + " is not on this devnet"));
        Map<String, Object> properties = new HashMap<>(old.properties());
        properties.put("status", number);
        Document next = old.toBuilder()
                .properties(properties)
                .revision(old.revision().orElseThrow() + 1)
                .timestamp(Timestamp.UPDATED_AT, block.time().toEpochMilli())
                .build();
        return store.put(state, next, block.time());
    }

    static State add(State state, CreditWithdrawal withdrawal, Bytes script, BlockInfo block) {
        DocumentStore store = store(state, block);
        Identifier id = new CreditWithdrawal(
                        withdrawal.version(),
                        withdrawal.identityId(),
                        withdrawal.amount(),
                        withdrawal.coreFeePerByte(),
                        withdrawal.pooling(),
                        Optional.of(script),
                        withdrawal.nonce(),
                        withdrawal.userFeeIncrease())
                .withdrawalId()
                .orElseThrow();
        Document document = store.type()
                .newDocument(
                        withdrawal.identityId(),
                        Map.of(
                                "amount",
                                withdrawal.amount(),
                                "coreFeePerByte",
                                withdrawal.coreFeePerByte(),
                                "pooling",
                                0,
                                "outputScript",
                                script,
                                "status",
                                0));
        return store.put(state, NextDocument.created(document, id, block), block.time());
    }

    /** All that an owner may do to a record is to delete it once Platform is done with it. */
    static void checkChange(Document stored, DocumentAction action) {
        if (stored.type().contract().id().equals(CONTRACT.id())
                && !(action instanceof DocumentAction.Delete
                        && FINAL.contains(WithdrawalDocuments.read(stored).status()))) {
            throw Refusal.late(
                    ErrorKind.DATA_TRIGGER_CONDITION,
                    CONTRACT.id(),
                    stored.id(),
                    "a withdrawal can only be deleted, and only when it is complete or has failed");
        }
    }

    private static DocumentStore store(State state, BlockInfo block) {
        return new DocumentStore(
                state.contract(CONTRACT.id()).orElseThrow().documentType(FundsTransition.WITHDRAWAL_TYPE),
                block.protocol());
    }
}
