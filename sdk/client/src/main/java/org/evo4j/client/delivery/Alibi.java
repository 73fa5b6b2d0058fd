package org.evo4j.client.delivery;

import java.util.Optional;
import java.util.function.LongFunction;
import org.evo4j.Identifier;
import org.evo4j.nonce.NonceState;

/**
 * What rules out that a document was created and then removed, which would look just like a create that failed.
 *
 * @param earlier a proved state from before the transition could have run: nothing spent in it came afterwards
 * @param committedOn the document of the proved commit that spent a nonce, where that is known
 * @param soleWriter whether no one else writes as this identity, and nothing that removes the document was signed
 */
public record Alibi(NonceState earlier, LongFunction<Optional<Identifier>> committedOn, boolean soleWriter) {
    /** Whether this nonce is known to have gone to a write of some other document. */
    boolean wentElsewhere(long nonce, Identifier documentId) {
        return committedOn
                .apply(nonce)
                .filter(other -> !other.equals(documentId))
                .isPresent();
    }
}
