package org.evo4j.verify;

import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.evo4j.DecodeException;
import org.evo4j.codec.ByteReader;
import org.evo4j.grove.DrivePaths;
import org.evo4j.grove.Element;
import org.evo4j.grove.Matches;
import org.evo4j.grove.PathQuery;
import org.evo4j.grove.Query;
import org.evo4j.grove.QueryItem;
import org.evo4j.identity.AddressInfo;
import org.evo4j.identity.PlatformAddress;

/** Claims about Platform addresses. One that was never funded is proved absent. */
public final class AddressClaims {
    private AddressClaims() {}

    public static Claim<Optional<AddressInfo>> address(PlatformAddress address) {
        return addresses(List.of(address)).map(found -> Optional.ofNullable(found.get(address)));
    }

    /** Those that exist, in the order of their bytes. */
    public static Claim<Map<PlatformAddress, AddressInfo>> addresses(Collection<PlatformAddress> addresses) {
        PathQuery query = query(addresses);
        return evidence -> {
            Map<PlatformAddress, AddressInfo> found = new LinkedHashMap<>();
            for (Matches.Match match : evidence.answer(query).found()) {
                Evidence.requireNotInPlaceOfTree(match);
                found.put(PlatformAddress.of(match.key().toArray()), info(match));
            }
            return Collections.unmodifiableMap(found);
        };
    }

    private static PathQuery query(Collection<PlatformAddress> addresses) {
        List<QueryItem> keys = addresses.stream()
                .map(address -> QueryItem.key(address.bytes()))
                .toList();
        return PathQuery.of(DrivePaths.addresses(), Query.of(keys, true));
    }

    private static AddressInfo info(Matches.Match match) {
        if (match.element() instanceof Element.Item item
                && item.sum().isPresent()
                && item.value().size() == Integer.BYTES) {
            return new AddressInfo(
                    item.sum().getAsLong(),
                    new ByteReader(item.value().toArray(), "address nonce").fixed(Integer.BYTES));
        }
        throw new DecodeException("the state has no nonce and balance at " + match.path());
    }
}
