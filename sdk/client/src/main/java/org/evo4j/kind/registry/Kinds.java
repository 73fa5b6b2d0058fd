package org.evo4j.kind.registry;

import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.evo4j.UpgradeRequiredException;
import org.evo4j.ValidationException;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.kind.IdSource;
import org.evo4j.kind.Kind;
import org.evo4j.kind.Lane;
import org.evo4j.kind.RequestKind;
import org.evo4j.kind.StateKey;
import org.evo4j.kind.contract.ContractCreateKind;
import org.evo4j.kind.contract.ContractUpdateKind;
import org.evo4j.kind.document.DocumentCreateKind;
import org.evo4j.kind.document.DocumentDeleteKind;
import org.evo4j.kind.document.DocumentPurchaseKind;
import org.evo4j.kind.document.DocumentReplaceKind;
import org.evo4j.kind.document.DocumentSetPriceKind;
import org.evo4j.kind.document.DocumentTransferKind;
import org.evo4j.kind.document.IndexOnlyDeleteKind;
import org.evo4j.kind.document.NameRegisterKind;
import org.evo4j.kind.funds.AddressTransferKind;
import org.evo4j.kind.funds.CreditTransferKind;
import org.evo4j.kind.funds.IdentityCreateKind;
import org.evo4j.kind.funds.IdentityTopUpKind;
import org.evo4j.kind.funds.KeyUpdateKind;
import org.evo4j.kind.funds.TransferToAddressesKind;
import org.evo4j.kind.funds.WithdrawalKind;
import org.evo4j.kind.token.TokenKind;
import org.evo4j.token.TokenOperation;
import org.evo4j.transition.SignedTransition;
import org.evo4j.value.Json;
import org.evo4j.write.WriteRequest;

/** Finds the kind of a request, of signed bytes, or of a stored name. */
public final class Kinds {
    private static final List<Kind<?>> ALL = Stream.<Kind<?>>concat(
                    Stream.of(
                            new DocumentCreateKind(),
                            new DocumentReplaceKind(),
                            new DocumentDeleteKind(),
                            new IndexOnlyDeleteKind(),
                            new DocumentTransferKind(),
                            new DocumentSetPriceKind(),
                            new DocumentPurchaseKind(),
                            new ContractCreateKind(),
                            new ContractUpdateKind(),
                            new CreditTransferKind(),
                            new TransferToAddressesKind(),
                            new WithdrawalKind(),
                            new AddressTransferKind(),
                            new IdentityTopUpKind(),
                            new IdentityCreateKind(),
                            new KeyUpdateKind()),
                    Stream.of(TokenOperation.values()).map(TokenKind::new))
            .toList();

    private static final List<RequestKind<?>> REQUESTS = Stream.<RequestKind<?>>concat(
                    ALL.stream(), Stream.of(new NameRegisterKind()))
            .toList();

    private Kinds() {}

    @SuppressWarnings("unchecked") // the kind is picked by its request type
    public static <R extends WriteRequest> RequestKind<R> of(R request) {
        return (RequestKind<R>) first(REQUESTS, kind -> kind.accepts(request))
                .orElseThrow(() -> new IllegalArgumentException(
                        request.getClass().getName() + " is not one of the requests in org.evo4j.write"));
    }

    public static Optional<Kind<?>> find(SignedTransition signed) {
        return first(ALL, kind -> kind.matches(signed));
    }

    public static Kind<?> of(SignedTransition signed) {
        return find(signed)
                .orElseThrow(() -> new IllegalArgumentException(
                        "evo4j can prove the result of only the writes that it can make, and " + signed
                                + " is none of them"));
    }

    public static RequestKind<?> named(String name) {
        return first(REQUESTS, kind -> kind.name().equals(name))
                .orElseThrow(() -> new UpgradeRequiredException("a write of kind " + Json.printable(name)));
    }

    public static Lane lane(SignedTransition signed) {
        return of(signed).lane(signed);
    }

    public static StateKey key(SignedTransition signed) {
        return of(signed).key(signed);
    }

    public static IdSource idSource(SignedTransition signed) {
        return of(signed).idSource(signed);
    }

    /** Whether only a block proof could settle a payment, and the caller has not accepted that nothing may. */
    public static boolean needsBlockProof(RequestKind<?> kind, boolean soleWriter, WriteOptions options) {
        return kind.needsSoleWriter() && !soleWriter && !options.acceptsUndecidable();
    }

    /** Refuses such a payment where there are no block proofs. */
    public static void requireDecidable(
            RequestKind<?> kind, boolean soleWriter, WriteOptions options, BooleanSupplier provesBlocks) {
        if (needsBlockProof(kind, soleWriter, options) && !provesBlocks.getAsBoolean()) {
            String problem =
                    "without the block proofs of protocol 15 only its nonce can show whether it was paid, and that says nothing if something else may write as its author;"
                            + " declare soleWriterOf the author, or accept an undecidable outcome with WriteOptions.acceptingUndecidable()";
            throw new ValidationException(kind.operation(), List.of(new Violation("", problem)));
        }
    }

    /** Checks that at most one of these can run, as versions of one write must. */
    public static void requireOneNonce(List<SignedTransition> versions) {
        if (versions.isEmpty()) {
            throw new IllegalArgumentException("a write has at least one version");
        }
        SignedTransition first = versions.get(0);
        for (SignedTransition version : versions) {
            if (!lane(version).equals(lane(first)) || version.nonce() != first.nonce()) {
                throw new IllegalArgumentException(first + " and " + version
                        + " do not share a nonce, so they are two writes and both can run; settle each by itself");
            }
        }
    }

    private static <K> Optional<K> first(List<K> kinds, Predicate<K> wanted) {
        for (K kind : kinds) {
            if (wanted.test(kind)) {
                return Optional.of(kind);
            }
        }
        return Optional.empty();
    }
}
