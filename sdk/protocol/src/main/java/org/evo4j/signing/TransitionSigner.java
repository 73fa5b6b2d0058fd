package org.evo4j.signing;

import static java.util.Objects.requireNonNull;

import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Collectors;
import org.evo4j.Bytes;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.codec.Hashes;
import org.evo4j.funds.FundsTransition;
import org.evo4j.funds.Signatures;
import org.evo4j.funds.SignedFunds;
import org.evo4j.identity.IdentityKey;
import org.evo4j.identity.KeyType;
import org.evo4j.token.wire.SignedToken;
import org.evo4j.token.wire.TokenTransition;
import org.evo4j.transition.IndexOnlyDelete;
import org.evo4j.transition.SignedTransition;
import org.evo4j.transition.Transition;

/**
 * A signer together with the identity keys that it may stand for.
 *
 * <p>The key id is not among the signed bytes. So a signer need not say which key it holds: the key is recovered from
 * its signature and looked up among those allowed.
 */
public final class TransitionSigner {
    private final Signer author;
    private final List<IdentityKey> keys;

    /** One signature, and the key that made it. */
    private record Made(IdentityKey key, Bytes signature) {}

    private TransitionSigner(Signer author, List<IdentityKey> keys) {
        this.author = author;
        this.keys = keys;
    }

    /**
     * Picks, from an identity's keys, those that the rule allows and the signer may hold. Nothing is signed.
     *
     * @throws SigningException if there is none, naming the levels needed and the keys held
     */
    public static TransitionSigner choose(Signer signer, List<IdentityKey> held, KeyRule rule, Instant now) {
        List<IdentityKey> candidates =
                held.stream().filter(key -> signerOf(signer, key).isPresent()).toList();
        List<IdentityKey> allowed = candidates.stream()
                .filter(key -> rule.objection(key, now).isEmpty())
                .toList();
        if (allowed.isEmpty()) {
            String whose = candidates.isEmpty()
                    ? "the signer holds none of the identity's keys"
                    : signer instanceof PrivateKeySigner || signer instanceof KeyRing
                            ? "the signer holds key "
                                    + candidates.stream()
                                            .map(key -> String.valueOf(key.id()))
                                            .collect(Collectors.joining(" and "))
                            : "the identity has none";
            throw new SigningException("this write needs an enabled ECDSA "
                    + rule.purposes().stream()
                            .map(purpose -> purpose.name().toLowerCase(Locale.ROOT))
                            .collect(Collectors.joining(" or "))
                    + " key of level " + rule.levels()
                    + ", but " + whose + ": "
                    + held.stream()
                            .map(key -> "key " + key.id() + " "
                                    + rule.objection(key, now).orElse("would do"))
                            .collect(Collectors.joining(", ")));
        }
        return new TransitionSigner(signer, allowed);
    }

    /** Whether a transition's signature was made by an ECDSA key. */
    public static boolean isSignedBy(SignedTransition signed, IdentityKey key) {
        return Secp256k1.recover(signed.signature().toArray(), digest(signed.transition()))
                .filter(found -> matches(key, found))
                .isPresent();
    }

    /**
     * Signs a transition.
     *
     * @throws SigningException if the signer fails, or its signature is not by an allowed key
     */
    public SignedTransition sign(Transition transition) {
        return sign(transition, Bytes.EMPTY);
    }

    /**
     * Signs a transition so that each salt gives other bytes, and so another hash. Only a {@link PrivateKeySigner} uses the
     * salt; any other signer signs as it always does.
     *
     * @throws SigningException if the signer fails, or its signature is not by an allowed key
     * @since 0.2.0
     */
    public SignedTransition sign(Transition transition, Bytes salt) {
        Made made = sign(digest(transition), salt, keys);
        return SignedTransition.of(transition, made.key().id(), made.signature());
    }

    /**
     * Signs the delete of an {@code indexOnly} document, as {@link #sign(Transition, Bytes)} does.
     *
     * @since 0.2.0
     */
    public SignedTransition sign(IndexOnlyDelete delete, Bytes salt) {
        Made made = sign(Hashes.doubleSha256(delete.signableBytes()), salt, keys);
        return SignedTransition.of(delete, made.key().id(), made.signature());
    }

    /** Not public API. The chosen key signs for the identity or for the one input, and each new key for itself. */
    public SignedTransition sign(FundsTransition transition, Bytes salt) {
        ValidationException.throwIfAny(
                "keys",
                transition.newKeys().stream()
                        .filter(key -> !canIntroduce(key))
                        .map(
                                key -> new Violation(
                                        "/" + key.id(),
                                        "a new key signs the write too, so the author's signer must be a KeyRing that holds it"))
                        .toList());
        byte[] digest = Hashes.doubleSha256(transition.signableBytes());
        Made made = sign(digest, salt, keys);
        List<Bytes> ofNewKeys = transition.newKeys().stream()
                .map(key -> key.type() == KeyType.ECDSA_SECP256K1
                        ? sign(digest, Bytes.EMPTY, List.of(key)).signature()
                        : Bytes.EMPTY)
                .toList();
        return SignedTransition.of(new SignedFunds(
                transition,
                transition instanceof FundsTransition.ByIdentity
                        ? new Signatures(made.key().id(), made.signature(), ofNewKeys, List.of())
                        : new Signatures(0, Bytes.EMPTY, ofNewKeys, List.of(Signatures.Witness.of(made.signature())))));
    }

    /** Not public API. */
    public SignedTransition sign(TokenTransition transition, Bytes salt) {
        Made made = sign(Hashes.doubleSha256(transition.signableBytes()), salt, keys);
        return SignedTransition.of(new SignedToken(transition, made.key().id(), made.signature()));
    }

    private boolean canIntroduce(IdentityKey key) {
        return key.type() != KeyType.ECDSA_SECP256K1
                || (author instanceof KeyRing ring && ring.signerOf(key).isPresent());
    }

    private static Optional<Signer> signerOf(Signer author, IdentityKey key) {
        if (author instanceof KeyRing ring) {
            return ring.signerOf(key);
        }
        return author instanceof PrivateKeySigner own && !own.holds(key) ? Optional.empty() : Optional.of(author);
    }

    private Made sign(byte[] digest, Bytes salt, List<IdentityKey> among) {
        Signer signer = signerOf(author, among.get(0)).orElseThrow();
        if (signer instanceof PrivateKeySigner own) {
            return new Made(among.get(0), Bytes.of(own.sign(digest, salt.toArray())));
        }
        byte[] signature = ask(signer, digest.clone());
        List<byte[]> candidates = SignatureForms.candidates(signature);
        if (candidates.isEmpty()) {
            throw new SigningException("the signer returned " + signature.length
                    + " bytes that are no secp256k1 signature in DER, or as r and s");
        }
        return match(among, candidates, digest)
                .orElseThrow(() -> new SigningException(
                        match(among, candidates, Hashes.sha256(digest)).isPresent()
                                ? "the signer hashed the digest again; make it sign the 32 bytes as they are (NONEwithECDSA, or a KMS's digest mode)"
                                : "the signature is by none of the keys that may sign this write, "
                                        + among.stream().map(IdentityKey::id).toList()
                                        + "; check which key the signer uses"));
    }

    private static byte[] ask(Signer signer, byte[] digest) {
        try {
            return requireNonNull(signer.sign(digest), "the signer returned null");
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new SigningException("interrupted while signing", e);
        } catch (Exception e) {
            throw new SigningException("the signer failed with " + e.getClass().getName(), e);
        }
    }

    private static Optional<Made> match(List<IdentityKey> keys, List<byte[]> candidates, byte[] digest) {
        for (byte[] candidate : candidates) {
            Optional<IdentityKey> key = Secp256k1.recover(candidate, digest)
                    .flatMap(found ->
                            keys.stream().filter(each -> matches(each, found)).findFirst());
            if (key.isPresent()) {
                return Optional.of(new Made(key.get(), Bytes.of(candidate)));
            }
        }
        return Optional.empty();
    }

    private static boolean matches(IdentityKey key, byte[] publicKey) {
        return key.data().equals(Bytes.of(key.type() == KeyType.ECDSA_HASH160 ? Hashes.hash160(publicKey) : publicKey));
    }

    private static byte[] digest(Transition transition) {
        return Hashes.doubleSha256(transition.signableBytes());
    }
}
