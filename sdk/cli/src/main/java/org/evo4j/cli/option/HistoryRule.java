package org.evo4j.cli.option;

import org.evo4j.Evo4jException;
import org.evo4j.client.WriteOptions;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;

/** Refuses to move a token that keeps no history, in the command's own terms and before any key is used up. */
public final class HistoryRule {
    private HistoryRule() {}

    public static void require(TokenType token, TokenOperation operation, WriteOptions options) {
        if (!token.keepsHistory(operation) && !options.acceptsUndecidable()) {
            throw new Evo4jException("nothing is sent: " + token + " keeps no " + operation.historyType()
                    + " history, so nothing could show whether a write ran; with --accept-undecidable each runs at most"
                    + " once, and is parked unless its block is proved");
        }
    }
}
