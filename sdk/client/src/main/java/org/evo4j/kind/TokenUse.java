package org.evo4j.kind;

import org.evo4j.Identifier;
import org.evo4j.consensus.ConsensusError;
import org.evo4j.consensus.ErrorKind;

/**
 * How a write bears on the others of its token. Blocks ignore the order of nonces, and charge for what fails.
 *
 * @param debit what it takes from its author's balance
 * @param runsAlone whether it changes what the others are checked against, so that none may be in flight beside it
 */
public record TokenUse(Identifier tokenId, long debit, boolean runsAlone) {
    public long debitOf(Identifier token) {
        return token.equals(tokenId) ? debit : 0;
    }

    public boolean excludes(TokenUse other) {
        return tokenId.equals(other.tokenId) && (runsAlone || other.runsAlone);
    }

    /** What nodes say when a balance is short of the debits that are in flight with this one. */
    public ConsensusError shortfall(Identifier authorId, long needed, long balance) {
        return ConsensusError.of(
                ErrorKind.IDENTITY_DOES_NOT_HAVE_ENOUGH_TOKEN_BALANCE, tokenId, authorId, needed, balance, "spend");
    }
}
