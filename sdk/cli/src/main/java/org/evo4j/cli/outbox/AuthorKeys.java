package org.evo4j.cli.outbox;

import java.time.Instant;
import java.util.List;
import org.evo4j.Evo4jException;
import org.evo4j.client.Author;
import org.evo4j.client.PlatformClient;
import org.evo4j.identity.IdentityKey;
import org.evo4j.signing.KeyRule;
import org.evo4j.signing.SigningException;
import org.evo4j.signing.TransitionSigner;

/** Checks a signer before anything is stored, since the wrong one would take up every line's key with a write that cannot run. */
public final class AuthorKeys {
    private AuthorKeys() {}

    public static void require(PlatformClient client, Author author, KeyRule rule) {
        List<IdentityKey> keys = client.identityKeys(author.id());
        if (keys.isEmpty()) {
            throw new Evo4jException("there is no identity " + author.id() + " on " + client.network());
        }
        try {
            TransitionSigner.choose(author.signer(), keys, rule, Instant.now());
        } catch (SigningException e) {
            throw e.of(author.id());
        }
    }
}
