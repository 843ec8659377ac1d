/* How the channel kernel's passes find the water that an area gives in each cell of a tile. */
#ifndef AMERTA_NUMERICS_CHANNEL_CHANNEL_WATER_H
#define AMERTA_NUMERICS_CHANNEL_CHANNEL_WATER_H

#include "numerics/channel/channel_tile.h"

INLINE void read_tables(Tile *tile, const Channel *channel, int i, Vec area, TableReading *at)
{
    if (tile->memo.rows) {
        tile->cursor.memo = (PieceMemo){tile->memo.rows + tile->first + i, tile->memo.stride};
    }
    PieceRows found;
    find_pieces(channel->sections, &tile->cursor, load(tile->shape + i), area, &found);
    read_at_area(channel->sections, &found.named, area, at);
}

INLINE Wetted wetted_in(Tile *tile, const Channel *channel, int i, Vec area)
{
    if (channel->form != FORM_SURVEY) {
        return wetted_trapezoid(channel, shape_in(tile, channel, i), area);
    }
    TableReading at;
    read_tables(tile, channel, i, area, &at);
    return wetted_as_read(channel, &at);
}

/* The work of a pass on the vector at place i, whose water has been looked up. */
typedef void WetPass(Tile *tile, const Channel *channel, int i, const Wetted *wet);

/* A survey's roots and divisions each wait for the last, in a chain that is longer than the
 * processor can look ahead. So a batch of vectors goes through it together, a few links at a time.
 */
INLINE void run_on_survey(Tile *tile, const Channel *channel, int begin, int end,
                          const double *areas, WetPass *pass)
{
    enum { BATCH = 4 }; /* a larger one only crowds the L1 cache */
    for (int first = begin; first < end; first += BATCH * LANES) {
        const int count = (tile_cells(first, end, BATCH * LANES) + LANES - 1) / LANES;
        TableReading at[BATCH];
        ConveyanceSum conveyance[BATCH];
#pragma GCC unroll 1
        for (int k = 0; k < count; k++) {
            const int i = first + k * LANES;
            read_tables(tile, channel, i, load(areas + i), &at[k]);
        }
#pragma GCC unroll 1
        for (int k = 0; k < count; k++) {
            conveyance[k] = conveyance_of(channel->friction, &at[k]);
        }
#pragma GCC unroll 1
        for (int k = 0; k < count; k++) {
            const Wetted wet = wetted_survey(channel, &at[k], conveyance[k]);
            pass(tile, channel, first + k * LANES, &wet);
        }
    }
}

INLINE void run_on_trapezoids(Tile *tile, Channel channel, Form form, int begin, int end,
                              const double *areas, WetPass *pass)
{
    channel.form = form;
    for (int i = begin; i < end; i += LANES) {
        const Wetted wet = wetted_in(tile, &channel, i, load(areas + i));
        pass(tile, &channel, i, &wet);
    }
}

/* Like run_channel_pass, for the water that has these areas. */
INLINE void run_wet_pass(Tile *tile, Channel channel, int begin, int end, const double *areas,
                         WetPass *pass)
{
    if (channel.form == FORM_WIDE) {
        run_on_trapezoids(tile, channel, FORM_WIDE, begin, end, areas, pass);
    } else if (channel.form == FORM_TRAPEZOID) {
        run_on_trapezoids(tile, channel, FORM_TRAPEZOID, begin, end, areas, pass);
    } else {
        channel.form = FORM_SURVEY;
        run_on_survey(tile, &channel, begin, end, areas, pass);
    }
}

#endif
