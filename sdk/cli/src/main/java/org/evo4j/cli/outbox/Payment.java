package org.evo4j.cli.outbox;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.identity.Chain;
import org.evo4j.identity.Credits;
import org.evo4j.identity.PlatformAddress;
import org.evo4j.value.Value;
import org.evo4j.write.CreditRequest;

/** A line of {@code pay}'s input. */
record Payment(String key, long credits, CreditRequest request) {
    private static final List<String> MEMBERS = List.of("key", "to", "amount");

    static Payment parse(Value line, Chain chain) {
        for (String member : line.asMap().keySet()) {
            if (!MEMBERS.contains(member)) {
                throw new DecodeException(
                        "unknown member '" + member + "'; a line is {\"key\":\"…\",\"to\":\"…\",\"amount\":…}");
            }
        }
        String key = text(line, "key", "a text that names this payment and no other");
        String to = text(line, "to", "an identity's id or a Platform address").strip();
        long credits = Credits.parse(line.get("amount")
                .flatMap(amount -> amount.asInteger().map(Object::toString).or(amount::asText))
                .orElseThrow(() -> new DecodeException(
                        "the line needs amount, as whole credits or as a text such as \"0.25 DASH\"")));
        return new Payment(key, credits, request(to, credits, chain));
    }

    Optional<Identifier> recipientId() {
        return request instanceof CreditRequest.Transfer transfer
                ? Optional.of(transfer.recipientId())
                : Optional.empty();
    }

    /** Whatever is no id is read as an address, whose errors say what else it is. */
    private static CreditRequest request(String to, long credits, Chain chain) {
        try {
            return new CreditRequest.Transfer(Identifier.parse(to), credits);
        } catch (DecodeException noId) {
            try {
                return new CreditRequest.TransferToAddresses(Map.of(PlatformAddress.parse(to, chain), credits));
            } catch (DecodeException noAddress) {
                throw new DecodeException(
                        "to is no identity's id, and as an address: " + noAddress.getMessage(), noAddress);
            }
        }
    }

    private static String text(Value line, String member, String meaning) {
        return line.get(member)
                .flatMap(Value::asText)
                .orElseThrow(() -> new DecodeException("the line needs " + member + ", " + meaning));
    }
}
