/* What a boundary condition or a structure does to the cell beside it. */
#ifndef AMERTA_NUMERICS_CHANNEL_FACE_FLOW_H
#define AMERTA_NUMERICS_CHANNEL_FACE_FLOW_H

typedef struct {
    double discharge; /* out of the cell */
    double push;      /* the momentum flux on the face, less that of the cell's own state */
    double energy;    /* of a unit mass of the water that crosses */
    double u, c;      /* of the water on the face; u is out of the cell */
} FaceFlow;

#endif
