package org.evo4j.kind.token;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.evo4j.Identifier;
import org.evo4j.Violation;
import org.evo4j.client.WriteOptions;
import org.evo4j.contract.DataContract;
import org.evo4j.kind.Lane;
import org.evo4j.token.TokenAction;
import org.evo4j.token.TokenAction.Burn;
import org.evo4j.token.TokenAction.ConfigUpdate;
import org.evo4j.token.TokenAction.Mint;
import org.evo4j.token.TokenAction.Purchase;
import org.evo4j.token.TokenAction.SetPrice;
import org.evo4j.token.TokenAction.Transfer;
import org.evo4j.token.TokenOperation;
import org.evo4j.token.TokenType;
import org.evo4j.write.TokenRequest;

/** The rules for a token request that need no network. */
final class TokenRules {
    private static final int MOST_NOTE_BYTES = 2_048;

    private TokenRules() {}

    /** Whether it moves an amount, so that a second one would move it again. */
    static boolean isPayment(TokenOperation operation) {
        return switch (operation) {
            case TRANSFER, MINT, BURN, PURCHASE -> true;
            default -> false;
        };
    }

    static List<Violation> violations(TokenRequest request, Identifier authorId) {
        List<Violation> violations = new ArrayList<>(ofAction(request.action(), authorId));
        TokenOperation operation = request.action().operation();
        if (Lane.of(authorId).isOfAddress()) {
            violations.add(new Violation("", "its author must be an identity, and not an address"));
        }
        if (request.token().contract().id().equals(DataContract.UNASSIGNED)) {
            violations.add(new Violation("/token", "its contract has no id; publish it, then fetch it"));
        }
        if (request.group().isPresent() && !operation.allowsGroup()) {
            violations.add(new Violation("/group", "a group cannot do this"));
        }
        request.note().ifPresent(note -> {
            if (operation == TokenOperation.PURCHASE
                    || request.group().flatMap(TokenRequest.GroupStep::actionId).isPresent()) {
                violations.add(new Violation("/note", "a purchase or an approval has none"));
            } else if (!UTF_8.newEncoder().canEncode(note)) {
                violations.add(new Violation("/note", "must be valid text"));
            }
            violations.addAll(noteSize("/note", note.getBytes(UTF_8).length));
        });
        return violations;
    }

    /** Without history, success and a paid failure leave the same nonce. A group's signature is recorded in any case. */
    static List<Violation> undecidable(TokenRequest request, WriteOptions options) {
        TokenOperation operation = request.action().operation();
        return !isPayment(operation)
                        || request.token().keepsHistory(operation)
                        || request.group().isPresent()
                        || options.acceptsUndecidable()
                ? List.of()
                : List.of(new Violation(
                        "",
                        request.token() + " keeps no " + operation.historyType()
                                + " history, so nothing could show whether this ran;"
                                + " accept an undecidable outcome with WriteOptions.acceptingUndecidable()"));
    }

    private static List<Violation> ofAction(TokenAction action, Identifier authorId) {
        List<Violation> violations = new ArrayList<>();
        if (action instanceof Transfer transfer) {
            violations.addAll(amount("/amount", transfer.amount()));
            if (transfer.recipientId().equals(authorId)) {
                violations.add(new Violation("/recipientId", "an identity cannot pay itself"));
            }
            transfer.sharedNote()
                    .ifPresent(note -> violations.addAll(
                            noteSize("/sharedNote", note.bytes().size())));
            transfer.privateNote()
                    .ifPresent(note -> violations.addAll(
                            noteSize("/privateNote", note.bytes().size())));
        } else if (action instanceof Mint mint) {
            violations.addAll(amount("/amount", mint.amount()));
        } else if (action instanceof Burn burn) {
            violations.addAll(amount("/amount", burn.amount()));
        } else if (action instanceof Purchase purchase) {
            violations.addAll(amount("/amount", purchase.amount()));
            violations.addAll(credits("/maxCredits", purchase.maxCredits()));
        } else if (action instanceof SetPrice offer && offer.price().isPresent()) {
            Map<Long, Long> tiers = offer.price().get().tiers();
            if (tiers.isEmpty()) {
                violations.add(new Violation("/price", "must have a tier"));
            }
            tiers.forEach((least, price) -> {
                violations.addAll(amount("/price", least));
                violations.addAll(credits("/price/" + least, price));
            });
        } else if (action instanceof ConfigUpdate update
                && Set.of("nothing", "perpetualDistribution")
                        .contains(update.change().setting())) {
            violations.add(new Violation(
                    "/change", "nodes take no change of " + update.change().setting()));
        }
        return violations;
    }

    private static List<Violation> amount(String path, long units) {
        return units >= 1 && units <= TokenType.MAX_AMOUNT
                ? List.of()
                : List.of(new Violation(path, "must be 1 to " + TokenType.MAX_AMOUNT + " units, not " + units));
    }

    private static List<Violation> credits(String path, long credits) {
        return credits >= 0 ? List.of() : List.of(new Violation(path, "cannot be negative"));
    }

    private static List<Violation> noteSize(String path, int size) {
        return size <= MOST_NOTE_BYTES
                ? List.of()
                : List.of(new Violation(path, "must be at most " + MOST_NOTE_BYTES + " bytes, not " + size));
    }
}
