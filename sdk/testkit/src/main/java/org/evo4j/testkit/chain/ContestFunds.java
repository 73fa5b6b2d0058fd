package org.evo4j.testkit.chain;

import java.util.Optional;
import org.evo4j.Identifier;
import org.evo4j.ProtocolVersion;
import org.evo4j.codec.Unsigned;
import org.evo4j.consensus.ErrorKind;
import org.evo4j.transition.DocumentAction;

/** What a create pays into the vote on a contested value. */
final class ContestFunds {
    private static final int CROWD = 250;
    private static final int CROWD_STEP = 50;

    private ContestFunds() {}

    /** Returns the credits that are due, having checked what the create offers. */
    static long due(State state, Identifier documentId, Optional<Contest> contest, DocumentAction.Create create) {
        Optional<DocumentAction.ContestFund> fund = create.contestFund();
        if (contest.isEmpty()) {
            if (fund.isPresent()) {
                throw Refusal.early(
                        ErrorKind.DOCUMENT_CONTEST_NOT_REQUIRED,
                        documentId,
                        fund.get().indexName());
            }
            return 0;
        }
        ProtocolVersion protocol = contest.get().store().protocol();
        boolean isMaximum = protocol.contestFundIsMaximum();
        int rivals = contest.get().contenders(state).size();
        int doublings = isMaximum && rivals >= CROWD ? 1 + (rivals - CROWD) / CROWD_STEP : 0;
        long price = protocol.contestFund() << doublings;
        long offered = fund.map(DocumentAction.ContestFund::credits).orElse(0L);
        if (isMaximum ? Long.compareUnsigned(offered, price) < 0 : offered != price) {
            throw Refusal.early(ErrorKind.DOCUMENT_CONTEST_NOT_PAID_FOR, documentId, price, Unsigned.of(offered));
        }
        String index = contest.get().index().name();
        String named = fund.orElseThrow().indexName();
        if (!named.equals(index)) {
            throw Refusal.early(ErrorKind.DOCUMENT_CONTEST_INDEX_MISMATCH, documentId, index, named);
        }
        return price;
    }
}
