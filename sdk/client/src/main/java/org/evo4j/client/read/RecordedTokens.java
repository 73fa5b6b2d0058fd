package org.evo4j.client.read;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiFunction;
import org.evo4j.DecodeException;
import org.evo4j.Identifier;
import org.evo4j.proto.HoldingsRequest;
import org.evo4j.proto.IdsRequest;
import org.evo4j.proto.SignersRequest;
import org.evo4j.verify.Claim;
import org.evo4j.verify.SignersQuery;
import org.evo4j.verify.TokenClaims;

/** The claims behind recorded requests about tokens. Each map has every id that was asked about, so that an absent one shows. */
final class RecordedTokens {
    private RecordedTokens() {}

    static <T> Claim<Map<Identifier, Optional<T>>> holdings(
            byte[] request, BiFunction<Identifier, List<Identifier>, Claim<Map<Identifier, T>>> claim)
            throws InvalidProtocolBufferException {
        HoldingsRequest.V0 v0 = HoldingsRequest.parseFrom(request).getV0();
        List<Identifier> asked = ids(v0.getIdsList());
        return withAbsent(asked, claim.apply(QueryMessages.id(v0.getId()), asked));
    }

    static Claim<?> frozen(
            byte[] request, BiFunction<Identifier, List<Identifier>, Claim<Map<Identifier, Boolean>>> claim)
            throws InvalidProtocolBufferException {
        return holdings(request, claim).map(flags -> named("frozen", flags));
    }

    static Claim<?> paused(byte[] request) throws InvalidProtocolBufferException {
        List<Identifier> asked = ids(IdsRequest.parseFrom(request).getV0().getIdsList());
        return withAbsent(asked, TokenClaims.paused(asked)).map(flags -> named("paused", flags));
    }

    static Claim<?> prices(byte[] request) throws InvalidProtocolBufferException {
        List<Identifier> asked = ids(IdsRequest.parseFrom(request).getV0().getIdsList());
        return withAbsent(asked, TokenClaims.prices(asked));
    }

    static SignersQuery signersQuery(byte[] request) throws InvalidProtocolBufferException {
        SignersRequest.V0 v0 = SignersRequest.parseFrom(request).getV0();
        try {
            return new SignersQuery(
                    QueryMessages.id(v0.getContractId()),
                    v0.getGroupPosition(),
                    v0.getClosed(),
                    QueryMessages.id(v0.getActionId()));
        } catch (IllegalArgumentException e) {
            throw new DecodeException(String.valueOf(e.getMessage()), e);
        }
    }

    private static List<Identifier> ids(List<ByteString> ids) {
        return ids.stream().map(QueryMessages::id).toList();
    }

    private static <T> Claim<Map<Identifier, Optional<T>>> withAbsent(
            List<Identifier> asked, Claim<Map<Identifier, T>> claim) {
        return claim.map(found -> {
            Map<Identifier, Optional<T>> all = new LinkedHashMap<>();
            asked.forEach(id -> all.put(id, Optional.ofNullable(found.get(id))));
            return all;
        });
    }

    private static Map<Identifier, Optional<?>> named(String name, Map<Identifier, Optional<Boolean>> flags) {
        Map<Identifier, Optional<?>> named = new LinkedHashMap<>();
        flags.forEach((id, flag) -> named.put(id, flag.map(value -> Map.of(name, value))));
        return named;
    }
}
