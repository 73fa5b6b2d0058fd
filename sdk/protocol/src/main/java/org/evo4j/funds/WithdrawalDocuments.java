package org.evo4j.funds;

import java.util.List;
import org.evo4j.DecodeException;
import org.evo4j.document.Document;
import org.evo4j.identity.Withdrawal;

/** Reads the documents that Platform keeps in {@link FundsTransition#WITHDRAWALS}. */
public final class WithdrawalDocuments {
    /** By the number that a document holds. */
    public static final List<Withdrawal.Status> STATUSES = List.of(
            Withdrawal.Status.QUEUED,
            Withdrawal.Status.POOLED,
            Withdrawal.Status.BROADCAST,
            Withdrawal.Status.COMPLETE,
            Withdrawal.Status.EXPIRED,
            Withdrawal.Status.FAILED);

    private WithdrawalDocuments() {}

    public static Withdrawal read(Document document) {
        long status = number(document, "status");
        return new Withdrawal(
                document.id(),
                document.ownerId(),
                number(document, "amount"),
                status >= 0 && status < STATUSES.size() ? STATUSES.get((int) status) : Withdrawal.Status.UNKNOWN);
    }

    private static long number(Document document, String property) {
        if (document.get(property).orElse(null) instanceof Number number) {
            return number.longValue();
        }
        throw new DecodeException("withdrawal " + document.id() + " has no " + property);
    }
}
